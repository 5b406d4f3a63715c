package record

import (
	"bytes"
	"slices"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/wire"
)

// protocolLine reads an event that names its input, or a time. Its value follows the protocol's rules, not a file's.
func (v *values) protocolLine(rec *Record, whole cell) *problem {
	if whole.text[0] != '{' {
		return problemf(0, `expected an event, such as {"chan":"name","value":1}, found %s`, wire.Excerpt(whole.text))
	}
	o := &v.envelope
	if bad := o.split(whole); bad != nil {
		return bad
	}
	if bytes.HasPrefix(whole.text, []byte(emit.RecordMark)) {
		rec.Kind, rec.Value, v.replay = Settings, whole.text, true
		return nil
	}
	channel, named := o.member("chan")
	time, timed := o.member("time")
	value, valued := o.member("value")
	switch {
	case !named && !valued && timed:
		return v.clockLine(rec, time)
	case !named:
		return problemf(0, `the key "chan" is missing`)
	case timed && v.Time == "":
		return problemf(time.at, `a line is an event or a time, not both; put {"time":MS} on a line before the event, or give --time`)
	case channel.text[0] != '"':
		return problemf(channel.at, "only a declared input can be named in a file, or with --key or --time, and this is %s", wire.Excerpt(channel.text))
	}
	if rec.Input = v.inputNamed(channel); rec.Input < 0 {
		return problemf(channel.at, "there is no input %s; the inputs are: %s", wire.Excerpt(channel.text), v.inputNames())
	}
	if rec.Value = value.text; !valued {
		if v.Inputs[rec.Input].Shape.Kind != wire.UnitShape {
			return problemf(0, `the key "value" is missing`)
		}
		rec.Value = []byte("null")
	}
	if fault := v.check(rec.Input, rec.Value); fault != nil {
		return problemf(value.at+fault.Offset, "value: %v", fault)
	}
	return v.placeEvent(rec, whole)
}

func (v *values) clockLine(rec *Record, time cell) *problem {
	v.reader.Reset(time.text)
	rec.Kind, rec.Time = Clock, v.reader.Nat()
	if _, leaps := v.envelope.member("leap"); leaps && v.replay {
		rec.Kind = Leap
	}
	if fault := faultOf(&v.reader); fault != nil {
		return problemf(time.at, "time: %v", fault)
	}
	return nil
}

// placeEvent finds the time and the key, which stand beside the value or inside it. A record calls the key "key".
func (v *values) placeEvent(rec *Record, whole cell) *problem {
	l, cells, bad := v.layouts.open(whole, func(names []string) *layout {
		cfg := v.Config
		if v.replay {
			cfg.Time, cfg.Key, cfg.Columns = "", "", nil
		}
		for _, name := range []*string{&cfg.Time, &cfg.Key} {
			if *name != "" && newBinder(&cfg, names, "").find(*name).column == none {
				*name = "value." + *name
			}
		}
		if slices.Contains(names, "key") && (v.replay || cfg.Key != v.Key) {
			cfg.Key = "key"
		}
		b := newBinder(&cfg, names, "key")
		b.bindTimeAndKey()
		return b.layout
	})
	if bad != nil {
		return bad
	}
	return v.timeAndKey(rec, l, cells)
}

func (r *Reader) inputNamed(channel cell) int {
	name, _ := r.unquote(channel)
	return slices.IndexFunc(r.Inputs, func(input Input) bool { return input.Name == string(name.text) })
}
