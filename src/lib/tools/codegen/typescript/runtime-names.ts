// The names that generated code takes from runtime.ts, so that the compiler checks each of them.
import type * as wire from '../../../wire/index.js';

/** A module's types cannot be listed with `keyof`, so each is named here. */
interface RuntimeTypes {
  Awaitable: wire.Awaitable<unknown>;
  CallOptions: wire.CallOptions;
  ClientOptions: wire.ClientOptions;
  Codec: wire.Codec<unknown, unknown>;
  Context: wire.Context;
  Endpoint: wire.Endpoint<unknown>;
  Events: wire.Events<unknown>;
  Inherited: wire.Inherited<never>;
  Issue: wire.Issue;
  Key: wire.Key;
  Needs: wire.Needs<object, never>;
  Problem: wire.Problem;
  Read: wire.Read<unknown>;
  Route: wire.Route;
  WithFiles: wire.WithFiles<object, never>;
  WithPath: wire.WithPath<object, never>;
}

export type RuntimeName = keyof typeof wire | keyof RuntimeTypes;

/** As it stands between the braces of an export. */
export type RuntimeSpecifier = keyof typeof wire | `type ${keyof RuntimeTypes}`;
