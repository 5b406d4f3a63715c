package durable

import (
	"encoding/json"
	"fmt"
	"reflect"
)

// keyText gives the name under which a key is stored: a string as it is, and anything else as JSON.
func keyText[K comparable](key K) (string, error) {
	if v := reflect.ValueOf(&key).Elem(); v.Kind() == reflect.String {
		return v.String(), nil
	}
	var back K
	text, err := json.Marshal(&key)
	if err == nil {
		err = json.Unmarshal(text, &back)
	}
	if err == nil && back != key {
		err = fmt.Errorf("encoding/json writes this %T as %s, which does not give it back", key, text)
	}
	return string(text), err
}

// parseKey reports whether the text is just what keyText gives for some key.
func parseKey[K comparable](text string) (key K, ok bool) {
	if v := reflect.ValueOf(&key).Elem(); v.Kind() == reflect.String {
		v.SetString(text)
		return key, true
	}
	if json.Unmarshal([]byte(text), &key) != nil || !reflect.ValueOf(&key).Elem().Comparable() {
		return key, false
	}
	again, err := keyText(key)
	return key, err == nil && again == text
}

// keyOf gives the key of a letter, which has been checked.
func keyOf[K comparable](id Emission) K {
	key, _ := parseKey[K](id.Key)
	return key
}
