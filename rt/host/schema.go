package host

import (
	"fmt"
	"reflect"
	"sync"

	"rizzo2go/rt/wire"
)

// schemas holds a *schema for each exported data type, constructor and tuple of every generated package, by Go type.
//
// JSON methods belong to generic types, which cannot reach the generated code for one instance of them, so they work by
// reflection. This table holds what reflection cannot find: the constructors of an interface, and their Rizzo names.
// It is filled while packages initialise, and no instance changes it.
var schemas sync.Map

// A schema lists the constructors that a Go type can hold.
type schema struct {
	names []wire.Ctor
	ctors []*Constructor // nil for an enumeration
}

// A Constructor describes the struct of one constructor.
type Constructor struct {
	typ    reflect.Type
	name   string       // "" if it is not written, as for a tuple
	fields []wire.Field // nil unless it is a record
}

// ConstructorOf describes the struct T, which is a record if its fields have json tags. A tuple has no name.
func ConstructorOf[T any](name string) *Constructor { return Ctor(new(T), name) }

// Ctor is ConstructorOf the type that a pointer points to.
func Ctor(pointer any, name string) *Constructor {
	c := &Constructor{typ: reflect.TypeOf(pointer).Elem(), name: name}
	for i := range c.typ.NumField() {
		field := c.typ.Field(i)
		if key, ok := field.Tag.Lookup("json"); ok {
			c.fields = append(c.fields, wire.Field{Name: key, Optional: isMaybe(field.Type)})
		}
	}
	return c
}

// DescribeData tells Marshal and Unmarshal the constructors of T.
func DescribeData[T any](ctors ...*Constructor) { Data(new(T), ctors...) }

// Data is DescribeData for the type that a pointer points to.
func Data(pointer any, ctors ...*Constructor) {
	if len(ctors) == 1 && ctors[0].fields != nil {
		ctors[0].name = ""
	}
	whole := &schema{ctors: ctors}
	for _, c := range ctors {
		name := wire.Ctor{Name: c.name, HasFields: c.typ.NumField() > 0}
		whole.names = append(whole.names, name)
		schemas.Store(c.typ, &schema{[]wire.Ctor{name}, []*Constructor{c}})
	}
	schemas.Store(reflect.TypeOf(pointer).Elem(), whole)
}

// DescribeEnum tells Marshal and Unmarshal the names of the constants of T.
func DescribeEnum[T ~int](names ...string) { Enum(new(T), names...) }

// Enum is DescribeEnum for the type that a pointer points to.
func Enum(pointer any, names ...string) {
	s := new(schema)
	for _, name := range names {
		s.names = append(s.names, wire.Ctor{Name: name})
	}
	schemas.Store(reflect.TypeOf(pointer).Elem(), s)
}

func schemaOf(t reflect.Type) (*schema, error) {
	if s, ok := schemas.Load(t); ok {
		return s.(*schema), nil
	}
	return nil, fmt.Errorf("%v is not one of the program's types", t)
}

// A wrapper is a Maybe or a *Signal. Its method does not use the receiver.
type wrapper interface {
	// nullable reports whether some value of the type is written as null.
	nullable() bool
}

func (Maybe[A]) nullable() bool   { return true }
func (*Signal[A]) nullable() bool { return nullable(reflect.TypeFor[A]()) }

var (
	wrapperType = reflect.TypeFor[wrapper]()
	unitType    = reflect.TypeFor[struct{}]()
)

func isMaybe(t reflect.Type) bool { return t.Kind() == reflect.Struct && t.Implements(wrapperType) }

func nullable(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer && isMaybe(t.Elem()) {
		return false // not a type of ours, which is reported elsewhere
	}
	w, ok := reflect.Zero(t).Interface().(wrapper)
	return t == unitType || ok && w.nullable()
}
