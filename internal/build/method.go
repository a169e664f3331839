package build

import "fmt"

// MethodName returns the name of a method, for the String of a constraint's Method.
// Names lists the constants in order.
func MethodName(method int, names ...string) string {
	if method < 0 || method >= len(names) {
		return fmt.Sprintf("Method(%d)", method)
	}
	return names[method]
}
