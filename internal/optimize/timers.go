package optimize

import "rizzo2go/internal/ir/core"

// A Later that is a timer on some paths and never on others would be unknown to the tail that holds it, or else double its
// shapes. But never is as good as a timer that does not tick, so only the timer need depend on the path.

// emitChoice appends a Switch or a Try. If every arm yields never or the same kind of timer, it chooses the timer instead.
func (s *simplifier) emitChoice(bd *core.Builder, b core.Bind) *core.Var {
	result := b.Var.Type
	v := s.emit(bd, b)
	if result.Kind != core.Later || !s.on(cases) || s.prog.Stored != nil { // saved state tells never from a timer
		return v
	}
	var ends []*core.Block
	passing := endsOf(s.made[v], &ends, nil)
	var wait *core.Bind
	var ignore *core.Func
	for _, end := range ends {
		if s.madeBy(end.Result, core.OpNever) != nil {
			continue
		}
		w, f := s.timerOf(end.Result)
		if w == nil || wait != nil && f != ignore {
			return v
		}
		wait, ignore = w, f
	}
	if wait == nil {
		return v
	}
	timer := wait.Args[0].Type
	for _, end := range ends {
		if w, _ := s.timerOf(end.Result); w != nil {
			end.Result = w.Args[0]
			continue
		}
		in := &core.Builder{Binds: end.Binds, Span: b.Span}
		end.Result = in.Op(timer, core.OpNoTimer)
		end.Binds = in.Binds
	}
	for _, choice := range passing {
		choice.Var.Type, choice.Var.Name = timer, "timer"
	}
	v = s.emit(bd, core.Bind{Var: wait.Var, Op: core.OpWait, Args: []*core.Var{v}})
	if ignore != nil {
		v = s.emit(bd, core.Bind{Var: &core.Var{Type: result}, Op: core.OpThen, Func: ignore, Args: []*core.Var{v}})
	}
	return v
}

// timerOf takes apart a Later that waits for a timer, or another channel of that type, and at most passes its value to a
// function that does nothing. Any other function could keep signals alive that never does not.
func (s *simplifier) timerOf(later *core.Var) (wait *core.Bind, ignore *core.Func) {
	if then := s.madeBy(later, core.OpThen); then != nil && len(then.Args) == 1 && then.Func.Body != nil && len(then.Func.Body.Binds) == 0 {
		later, ignore = then.Args[0], then.Func
	}
	if wait = s.madeBy(later, core.OpWait); wait == nil || wait.Args[0].Type.Elem().Kind != core.Nat {
		return nil, nil
	}
	return wait, ignore
}
