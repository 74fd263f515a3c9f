// The names that generated code takes from runtime.ts, so that the compiler checks each of them.
import type * as wire from '../../../wire/index.js';

/** A module's types cannot be listed with `keyof`, so each is named here. */
interface RuntimeTypes {
  Authenticated: wire.Authenticated<unknown>;
  Awaitable: wire.Awaitable<unknown>;
  BasicCredential: wire.BasicCredential;
  CallOptions: wire.CallOptions;
  ClientOptions: wire.ClientOptions;
  Codec: wire.Codec<unknown, unknown>;
  Context: wire.Context;
  CredentialSource: wire.CredentialSource<unknown>;
  Endpoint: wire.Endpoint<unknown>;
  ErrorDetails: wire.ErrorDetails;
  ErrorDetailsWithStatus: wire.ErrorDetailsWithStatus;
  ErrorSpec: wire.ErrorSpec;
  Events: wire.Events<unknown>;
  IncomingFile: wire.IncomingFile;
  Inherited: wire.Inherited<never>;
  Interceptor: wire.Interceptor<unknown>;
  InvalidIssue: wire.InvalidIssue;
  Issue: wire.Issue;
  Judge: wire.Judge<unknown, unknown>;
  Key: wire.Key;
  Needs: wire.Needs<object, never>;
  OutgoingFile: wire.OutgoingFile;
  Problem: wire.Problem;
  Read: wire.Read<unknown>;
  Route: wire.Route;
  Safe: wire.Safe<unknown>;
  Scheme: wire.Scheme;
  ServerCall: wire.ServerCall<unknown, unknown>;
  Unauthorized: wire.Unauthorized;
  UnionMember: wire.UnionMember;
  WithFiles: wire.WithFiles<object, never>;
  WithHeaders: wire.WithHeaders<object, never>;
  WithPath: wire.WithPath<object, never>;
}

export type RuntimeName = keyof typeof wire | keyof RuntimeTypes;

/** As it stands between the braces of an export. */
export type RuntimeSpecifier = keyof typeof wire | `type ${keyof RuntimeTypes}`;
