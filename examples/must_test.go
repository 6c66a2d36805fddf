package examples_test

// must stands in for a program's error handling.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
