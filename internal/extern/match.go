package extern

import (
	"errors"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

type formKey struct {
	rizzo  *core.Type
	goType string
}

// errUnlike says that two types differ in their outermost layer.
var errUnlike = errors.New("unlike")

// match gives the form in which the Go type u holds the values of t.
func (r *resolver) match(t *core.Type, u types.Type) (*Form, error) {
	key := formKey{t, types.TypeString(u, nil)}
	if f := r.forms[key]; f != nil {
		return f, nil
	}
	spelt, err := r.spell(u)
	if err != nil {
		return nil, err
	}
	f := &Form{Type: spelt}
	r.forms[key] = f
	if err = r.fill(f, t, u); errors.Is(err, errUnlike) {
		err = fmt.Errorf("%s cannot be converted to or from Go's %s", t, describe(u))
	}
	return f, err
}

func (r *resolver) fill(f *Form, t *core.Type, u types.Type) (err error) {
	if named, ok := types.Unalias(u).(*types.Named); ok && t.IsCollection() && isHostType(named, t.Decl.Name) {
		return r.fillCollection(f, Collection, t, slices.Collect(named.TypeArgs().Types())...)
	}
	switch under := u.Underlying().(type) {
	case *types.Map:
		if t.IsMap() {
			return r.fillCollection(f, GoMap, t, under.Key(), under.Elem())
		}
	case *types.Pointer:
		if _, twice := under.Elem().Underlying().(*types.Pointer); t.Kind == core.Maybe {
			f.Kind, t = Optional, t.Elem()
		} else if f.Kind = Pointer; twice {
			return errUnlike
		}
		f.Elem, err = r.match(t, under.Elem())
		return err
	case *types.Slice:
		if t.Kind == core.String && types.Identical(under.Elem(), types.Typ[types.Byte]) {
			f.Kind = Cast
			return nil
		}
		return r.fillList(f, Slice, t, under.Elem())
	case *types.Array:
		return r.fillList(f, Array, t, under.Elem())
	case *types.Struct:
		return r.fillStruct(f, t, under)
	case *types.Interface:
		return r.fillInterface(f, t, u)
	case *types.Basic:
		if t.Kind == core.Data {
			return r.fillConstants(f, t, u)
		}
		return fillScalar(f, t, u)
	}
	return errUnlike
}

var scalarKinds = map[core.Kind]types.BasicKind{
	core.Int: types.Int64, core.Nat: types.Int64, core.Float: types.Float64,
	core.Char: types.Rune, core.String: types.String, core.Bool: types.Bool,
}

func fillScalar(f *Form, t *core.Type, u types.Type) error {
	own, isScalar := scalarKinds[t.Kind]
	switch {
	case isScalar && types.Identical(u, types.Typ[own]):
		f.Kind = Same
	case isScalar && hasKind(u, own), own == types.Float64 && hasInfo(u, types.IsFloat):
		f.Kind = Cast
	case own == types.Int64 && hasInfo(u, types.IsInteger):
		f.Kind = Integer
	default:
		return errUnlike
	}
	return nil
}

func (r *resolver) fillList(f *Form, kind Kind, t *core.Type, elem types.Type) (err error) {
	if t.Kind != core.List {
		return errUnlike
	}
	f.Kind = kind
	f.Elem, err = r.match(t.Elem(), elem)
	return err
}

func (r *resolver) fillStruct(f *Form, t *core.Type, u *types.Struct) error {
	switch {
	case t.Kind == core.Unit && u.NumFields() == 0:
		f.Kind = Cast
		return nil
	case t.Kind == core.Maybe && u.NumFields() == 2 && types.Identical(u.Field(1).Type(), types.Typ[types.Bool]):
		fields, err := r.matchFields(&core.Ctor{Fields: []*core.Type{t.Elem(), r.types.Of(core.Bool)}}, u)
		f.Kind, f.Variants = Flagged, []Variant{{Code: f.Type, Fields: fields}}
		return err
	case len(t.Ctors) == 1:
		fields, err := r.matchFields(t.Ctors[0], u)
		f.Kind, f.Variants = Struct, []Variant{{Code: f.Type, Fields: fields}}
		return err
	}
	return errUnlike
}

// sameName compares a Rizzo name with a Go name, whatever their case and word breaks.
func sameName(rizzo, goName string) bool {
	bare := strings.NewReplacer("_", "", "'", "")
	return strings.EqualFold(bare.Replace(rizzo), bare.Replace(goName))
}

// matchFields pairs the fields of a record by name, and others by position.
func (r *resolver) matchFields(c *core.Ctor, u *types.Struct) ([]Field, error) {
	unused := slices.DeleteFunc(slices.Collect(u.Fields()), func(v *types.Var) bool { return !v.Exported() })
	byName := c.Decl != nil && c.Decl.Record
	if !byName && len(unused) != len(c.Fields) {
		return nil, fmt.Errorf("the number of exported fields is %d in Go and %d here", len(unused), len(c.Fields))
	}
	fields := make([]Field, len(c.Fields))
	for i, t := range c.Fields {
		at := 0
		if byName {
			name := c.Decl.Fields[i].Name
			if at = slices.IndexFunc(unused, func(v *types.Var) bool { return sameName(name, v.Name()) }); at < 0 {
				return nil, fmt.Errorf("the Go struct has no exported field for `%s`", name)
			}
		}
		form, err := r.match(t, unused[at].Type())
		if err != nil {
			return nil, fmt.Errorf("in the field %s, %w", unused[at].Name(), err)
		}
		fields[i], unused = Field{unused[at].Name(), form}, slices.Delete(unused, at, at+1)
	}
	return fields, nil
}

// namesakes lists what is declared beside the Go type under the name of a constructor, with or without the type's name
// before it.
func namesakes(named *types.Named, c *core.Ctor) []types.Object {
	var found []types.Object
	scope := named.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		if (sameName(c.Name, name) || sameName(named.Obj().Name()+c.Name, name)) && token.IsExported(name) {
			found = append(found, scope.Lookup(name))
		}
	}
	return found
}

func (r *resolver) fillConstants(f *Form, t *core.Type, u types.Type) error {
	named, _ := types.Unalias(u).(*types.Named)
	if len(t.Parts()) > 0 || named == nil && !hasInfo(u, types.IsString) {
		return errUnlike
	}
	f.Kind = Constants
	var values []constant.Value
	for _, c := range t.Ctors {
		if named == nil {
			f.Variants = append(f.Variants, Variant{Code: jen.Lit(c.Name)})
			continue
		}
		found := slices.DeleteFunc(namesakes(named, c), func(o types.Object) bool {
			_, isConstant := o.(*types.Const)
			return !isConstant || !types.Identical(o.Type(), u)
		})
		if len(found) == 0 {
			return fmt.Errorf("%s has no constant for `%s`", describe(u), c.Name)
		}
		value := found[0].(*types.Const).Val()
		if i := slices.IndexFunc(values, func(v constant.Value) bool { return constant.Compare(v, token.EQL, value) }); i >= 0 {
			return fmt.Errorf("the constants for `%s` and `%s` are equal", t.Ctors[i].Name, c.Name)
		}
		name, err := r.name(found[0])
		if err != nil {
			return err
		}
		values, f.Variants = append(values, value), append(f.Variants, Variant{Code: name})
	}
	return nil
}

func (r *resolver) fillInterface(f *Form, t *core.Type, u types.Type) error {
	named, ok := types.Unalias(u).(*types.Named)
	if !ok || named.Obj().Pkg() == nil || t.Kind != core.Data {
		return errUnlike
	}
	f.Kind = Interface
	taken := map[string]bool{}
	for _, c := range t.Ctors {
		impl, pointer := implementation(named, c)
		if impl == nil || taken[describe(impl)] {
			return fmt.Errorf("no struct that implements %s is named after `%s` alone", describe(u), c.Name)
		}
		taken[describe(impl)] = true
		code, err := r.spell(impl)
		if err != nil {
			return err
		}
		fields, err := r.matchFields(c, impl.Underlying().(*types.Struct))
		if err != nil {
			return fmt.Errorf("in %s, %w", describe(impl), err)
		}
		f.Variants = append(f.Variants, Variant{code, pointer, fields})
	}
	return nil
}

// implementation finds the struct for a constructor, and says whether it takes a pointer to implement the interface.
func implementation(named *types.Named, c *core.Ctor) (impl types.Type, pointer bool) {
	for _, object := range namesakes(named, c) {
		_, isType := object.(*types.TypeName)
		candidate, isNamed := object.Type().(*types.Named)
		if _, isStruct := object.Type().Underlying().(*types.Struct); !isType || !isNamed || !isStruct {
			continue
		}
		impl = candidate
		if candidate.TypeParams().Len() > 0 {
			var err error
			if impl, err = types.Instantiate(nil, candidate, slices.Collect(named.TypeArgs().Types()), true); err != nil {
				continue
			}
		}
		if types.AssignableTo(impl, named) {
			return impl, false
		}
		if types.AssignableTo(types.NewPointer(impl), named) {
			return impl, true
		}
	}
	return nil, false
}
