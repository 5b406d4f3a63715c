package host

import "time"

// An Option configures an instance, or all those of a Keyed.
type Option func(*options)

type options struct {
	clock   Clock
	onError func(error)
	expiry  time.Duration
	maxKeys int
	upgrade bool
}

// defaultMaxKeys keeps a stream of new keys from filling memory unnoticed.
const defaultMaxKeys = 1_000_000

// collect allocates only if there are options, since programs start instances by the thousand.
func collect(opts []Option) options {
	all := options{maxKeys: defaultMaxKeys}
	if len(opts) > 0 {
		changed := all
		for _, set := range opts {
			set(&changed)
		}
		all = changed
	}
	if all.clock == nil {
		all.clock = systemClock{}
	}
	return all
}

// WithClock sets the clock. The default is package time's.
func WithClock(c Clock) Option { return func(o *options) { o.clock = c } }

// WithErrorHandler sets what is done with an error that no call can return, such as one in a step that a timer started.
// The default is to log it.
func WithErrorHandler(f func(error)) Option { return func(o *options) { o.onError = f } }

// WithExpiry makes a Keyed forget a key that has had no event for d and has no timer pending. The default, 0, is never.
func WithExpiry(d time.Duration) Option { return func(o *options) { o.expiry = d } }

// WithMaxKeys sets how many keys a Keyed may have at one time. The default is 1,000,000, and 0 means any number.
func WithMaxKeys(n int) Option { return func(o *options) { o.maxKeys = n } }

// WithUpgrade lets a program take over saved state of which it loses a part.
func WithUpgrade() Option { return func(o *options) { o.upgrade = true } }
