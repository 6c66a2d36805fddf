package yamlfile

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
)

func setScalar(v reflect.Value, text string) error {
	switch {
	case v.Type() == reflect.TypeFor[time.Duration]():
		d, err := time.ParseDuration(strings.ReplaceAll(strings.ToLower(text), " ", ""))
		if err != nil || d < 0 {
			return fmt.Errorf("bad duration %q: want a number and a unit, such as 500ms or 2s", text)
		}
		v.SetInt(int64(d))
	case v.Kind() == reflect.String:
		v.SetString(text)
	case v.Kind() == reflect.Bool:
		switch strings.ToLower(text) {
		case "true", "yes", "on":
			v.SetBool(true)
		case "false", "no", "off":
			v.SetBool(false)
		default:
			return fmt.Errorf("bad value %q: want true or false", text)
		}
	case v.CanFloat():
		f, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(f) || math.IsInf(f, 0) {
			return fmt.Errorf("bad number %q: want one such as 0.05", text)
		}
		v.SetFloat(f)
	case v.CanInt():
		n, err := wholeNumber(text, v.Type().Bits()-1)
		v.SetInt(int64(n))
		return err
	default:
		n, err := wholeNumber(text, v.Type().Bits())
		v.SetUint(n)
		return err
	}
	return nil
}

// wholeNumber reads decimal, hex after 0x, or a form such as 1e8. A leading zero does not make it octal.
func wholeNumber(text string, bits int) (uint64, error) {
	digits, base := strings.ReplaceAll(strings.ToLower(text), "_", ""), 10
	if hex, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = hex, 16
	} else if f, err := strconv.ParseFloat(digits, 64); err == nil && strings.Contains(digits, "e") && f == math.Trunc(f) {
		digits = strconv.FormatFloat(f, 'f', 0, 64)
	}
	n, err := strconv.ParseUint(digits, base, bits)
	if err != nil {
		return 0, fmt.Errorf("bad number %q: want a whole number from 0 to %d, in decimal or after 0x", text, uint64(math.MaxUint64)>>(64-bits))
	}
	return n, nil
}
