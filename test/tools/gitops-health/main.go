// Reads a resource as JSON and prints what Flux, and Argo CD with the given Lua health check, make of it.
package main

import (
	"encoding/json"
	"io"
	"log"
	"os"

	"github.com/fluxcd/cli-utils/pkg/kstatus/status"
	lua "github.com/yuin/gopher-lua"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func toLua(state *lua.LState, value any) lua.LValue {
	switch value := value.(type) {
	case bool:
		return lua.LBool(value)
	case string:
		return lua.LString(value)
	case int64:
		return lua.LNumber(value)
	case float64:
		return lua.LNumber(value)
	case []any:
		table := state.NewTable()
		for _, item := range value {
			table.Append(toLua(state, item))
		}
		return table
	case map[string]any:
		table := state.NewTable()
		for key, item := range value {
			table.RawSetString(key, toLua(state, item))
		}
		return table
	}
	return lua.LNil
}

// Argo CD keeps Lua's string library from health checks unless told otherwise, so it is left out here too.
func argo(script string, resource map[string]any) map[string]string {
	state := lua.NewState(lua.Options{SkipOpenLibs: true})
	lua.OpenBase(state)
	lua.OpenTable(state)
	state.SetGlobal("obj", toLua(state, resource))
	if err := state.DoString(script); err != nil {
		log.Fatal(err)
	}
	health := state.Get(-1).(*lua.LTable)
	return map[string]string{
		"status":  lua.LVAsString(health.RawGetString("status")),
		"message": lua.LVAsString(health.RawGetString("message")),
	}
}

func main() {
	var resource unstructured.Unstructured
	if err := resource.UnmarshalJSON(must(io.ReadAll(os.Stdin))); err != nil {
		log.Fatal(err)
	}
	verdicts := map[string]any{"flux": must(status.Compute(&resource)).Status, "argo": argo(os.Args[1], resource.Object)}
	must(os.Stdout.Write(must(json.Marshal(verdicts))))
}
