package subject

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"unicode/utf8"
)

const (
	// maxToken keeps subjects well within the server's limit of 4,096 bytes for a line.
	maxToken = 512
	// maxKey keeps headers within its limit of 64 KiB.
	maxKey = 48 << 10
)

// A Key is a string as it goes into a message. Each string has only one such form, since the server picks the partition
// from the token.
type Key struct {
	Token string // the last of the subject
	Long  string // the value of KeyHeader, if the token is a hash
}

// Spell gives the form of a key.
func Spell(key string) (Key, error) {
	text := escape(key)
	if len(text) > maxKey {
		return Key{}, fmt.Errorf("the key takes %d bytes in a message, and the limit is %d", len(text), maxKey)
	}
	if len(text) > maxToken {
		return Key{fmt.Sprintf("%%%%%x", sha256.Sum256([]byte(text))), text}, nil
	}
	return Key{Token: text}, nil
}

func escape(key string) string {
	if key == "" {
		return "%"
	}
	if !strings.ContainsFunc(key, special) {
		return key
	}
	var b []byte
	for len(key) > 0 {
		c, size := utf8.DecodeRuneInString(key)
		if size == 1 && special(c) {
			b = fmt.Appendf(b, "%%%02X", key[0])
		} else {
			b = append(b, key[:size]...)
		}
		key = key[size:]
	}
	return string(b)
}

func special(c rune) bool {
	return c <= ' ' || c == 0x7f || c == '.' || c == '*' || c == '>' || c == '%' || c == utf8.RuneError
}

// Text gives the string that k stands for. The error says how to write a key that is not as Spell gives it.
func (k Key) Text() (string, error) {
	text := k.Token
	if strings.HasPrefix(text, "%%") {
		if text = k.Long; text == "" {
			return "", errors.New("a key that is given by its hash needs the header " + KeyHeader)
		}
	}
	key, err := url.PathUnescape(text)
	if text == "%" {
		key = ""
	} else if err != nil {
		key = text
	}
	right, err := Spell(key)
	switch {
	case err != nil:
		return "", err
	case right == k:
		return key, nil
	case right.Long != "":
		return "", fmt.Errorf("this key is long, so write it as %s, with its text in the header %s", right.Token, KeyHeader)
	}
	return "", fmt.Errorf("write this key as %s", right.Token)
}
