// The checked model: all that emitters read. Generics are instantiated, embeddings flattened, and
// presence, wire names and parameter sources decided.
import type { Location } from '../../base/diagnostics/diagnostic.js';

export type Presence = 'implicit' | 'explicit';

/** `go-spring` is the pin in meta.json for the wire of Go-Spring's current tools. */
export type Wire = 'default' | 'go-spring';

export interface Api {
  readonly name: string;
  readonly version: string | undefined;
  readonly description: string | undefined;
  readonly presence: Presence;
  readonly wire: Wire;
  /** Whether servers send plain text in place of a problem, unless the IDL declares the error. */
  readonly hasTextErrors: boolean;
  /** Whether clients take each `data` line of a stream as an event, and wait for no blank line. */
  readonly hasLineEvents: boolean;
  /**
   * Whether servers reject `null` in a field that is not nullable. Otherwise it reads as absent.
   */
  readonly hasStrictNulls: boolean;
  /** These three are documentation only, and have the same form as in OpenAPI. */
  readonly servers: readonly Readonly<Record<string, unknown>>[];
  readonly license: Readonly<Record<string, unknown>> | undefined;
  readonly contact: Readonly<Record<string, unknown>> | undefined;
  readonly constants: readonly Constant[];
  readonly enums: readonly Enum[];
  readonly stringEnums: readonly StringEnum[];
  /** Each comes after the named types that it is made of. */
  readonly namedTypes: readonly NamedType[];
  readonly types: readonly Composite[];
  /** All of them, those of the services too. */
  readonly rpcs: readonly Rpc[];
  readonly services: readonly Service[];
  readonly errors: readonly DeclaredError[];
  readonly schemes: readonly Scheme[];
  /** The functions that rules call and the user must supply. */
  readonly validators: readonly Validator[];
}

export interface Declared {
  readonly name: string;
  readonly location: Location;
  /** The comments above and beside it, without their markers. Empty if there are none. */
  readonly doc: string;
}

export interface Annotated {
  /** Every annotation as written, unknown ones too. One with no value is `true`. */
  readonly annotations: ReadonlyMap<string, string | boolean | number | bigint>;
  /** The reason, which may be empty; `undefined` when it is not deprecated. */
  readonly deprecated: string | undefined;
}

/** Documentation only: used for OpenAPI and for sample data. */
export interface Described {
  readonly title: string | undefined;
  readonly format: string | undefined;
  /** The example, as a JSON value. */
  readonly example: unknown;
}

/** A member of a string enum, a date and a datetime are each their text. */
export type Literal =
  | { readonly kind: 'bool'; readonly value: boolean }
  | { readonly kind: 'int'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'string'; readonly value: string };

export type Value =
  | (Literal & { readonly constant?: Constant })
  | { readonly kind: 'member'; readonly enum: Enum; readonly member: EnumMember };

export interface Constant extends Declared {
  readonly value: Literal;
}

export interface Enum extends Declared {
  readonly members: readonly EnumMember[];
}

export interface EnumMember extends Declared, Annotated {
  readonly value: number;
  /** From `errmsg` or `desc`. */
  readonly description: string | undefined;
}

export interface StringEnum extends Declared {
  readonly members: readonly StringEnumMember[];
}

export interface StringEnumMember extends Declared, Annotated {
  readonly text: string;
  /** From `errmsg` or `desc`. */
  readonly description: string | undefined;
}

/** `type Email string`. On the wire it is its base type. */
export interface NamedType extends Declared, Annotated, Described {
  /** It may be another named type. */
  readonly base: Type;
  /** With the checks of a named base first. It runs wherever the type is used. */
  readonly rule: Rule | undefined;
  readonly ownRule: Rule | undefined;
  readonly goType: string | undefined;
}

export interface IntType {
  readonly kind: 'int';
  /** Whether all 64 bits are kept (`ts.type="bigint"`). */
  readonly bigint: boolean;
  readonly min: bigint;
  readonly max: bigint;
}

/** A use of a named type is its base type, with `named` set. */
export type Type = Shape & {
  readonly named?: NamedType;
  /** For bytes, a list or a map: whether `null` reads as an empty one, as Go writes a nil. */
  readonly nullIsEmpty?: true;
  /** For an enum with no member 0: whether 0 passes all the same, as Go writes one that is not set. */
  readonly takesZero?: true;
};

export type Shape =
  | { readonly kind: 'bool' | 'string' | 'bytes' | 'any' | 'file' | 'date' }
  /** With `isText` (`ts.type="string"`), TypeScript keeps the text. */
  | { readonly kind: 'datetime'; readonly isText: boolean }
  /** `max` bounds its magnitude, where `go.type` makes it a float32. */
  | { readonly kind: 'float'; readonly max?: number }
  | IntType
  | { readonly kind: 'enum'; readonly declaration: Enum; readonly asString: boolean }
  | { readonly kind: 'stringEnum'; readonly declaration: StringEnum }
  | { readonly kind: 'struct'; readonly declaration: Struct }
  | { readonly kind: 'oneof'; readonly declaration: Oneof }
  | { readonly kind: 'union'; readonly declaration: Union }
  /** In a set, no two items are equal once they have been read. */
  | { readonly kind: 'list'; readonly item: Type; readonly isSet?: true }
  | { readonly kind: 'map'; readonly key: 'string' | 'int'; readonly item: Type }
  /** Only an item or a response has this type. A field says the same with `whenAbsent`. */
  | { readonly kind: 'nullable'; readonly item: Type };

export type Composite = Struct | Oneof | Union;

export interface Struct extends Declared, Described {
  readonly kind: 'struct';
  /** Written in place, as `Page<Book>`. Its name, `PageOfBook`, is made up and may not be unique. */
  readonly isInline: boolean;
  /**
   * Set where it holds an error's fields, or a request that is not a struct. It then counts as
   * inline.
   */
  readonly madeFor: 'error' | 'request' | undefined;
  readonly fields: readonly Field[];
  /** Whether servers reject unknown keys. Otherwise such a key is dropped. */
  readonly isClosed: boolean;
  /** The rule across its fields, with those of the structs that it embeds. */
  readonly rule: Rule | undefined;
}

export interface Oneof extends Declared {
  readonly kind: 'oneof';
  /** The JSON key whose value is the `jsonName` of the chosen field. */
  readonly tag: 'field_type' | 'FieldType';
  readonly fields: readonly Field[];
}

export type JsonKind = 'boolean' | 'number' | 'string' | 'array' | 'object';

export interface Union extends Declared, Described {
  readonly kind: 'union';
  /**
   * The JSON key that says which member it is, next to the member's own keys. Without a tag, the
   * value's shape decides.
   */
  readonly tag: string | undefined;
  /** Whether servers reject a value that fits several members. Only without a tag. */
  readonly isExclusive: boolean;
  readonly members: readonly UnionMember[];
  /** The `field` of each member. */
  readonly fields: readonly Field[];
}

export interface UnionMember {
  /** Its name, type and place. It is always required. */
  readonly field: Field;
  /** In a tagged union, the values of the tag that choose it. Writers that need one take the first. */
  readonly tags: readonly string[];
  /** Its struct's own field for the tag, if it declares one. */
  readonly tagField: Field | undefined;
  readonly kinds: readonly JsonKind[];
  /** For a struct, the keys that must be present. */
  readonly requiredKeys: readonly string[];
  /** For a struct, the keys whose enum has one member, with that member as it is sent. */
  readonly constants: ReadonlyMap<string, string | number>;
}

export type Source = 'path' | 'query' | 'header' | 'cookie' | 'body';

export type Style = 'comma' | 'space' | 'pipe' | 'brackets';

/** What an absent field gets under implicit presence. A struct is one of zero values. */
export type ZeroValue =
  Value | { readonly kind: 'empty'; readonly of: 'bytes' | 'list' | 'map' | 'struct' };

export interface Field extends Declared, Annotated, Described {
  readonly jsonName: string;
  /** Its key in a form, or in the query when no annotation binds it. */
  readonly formName: string;
  readonly type: Type;
  /** Whether `null` is rejected, unless it is nullable. Otherwise `null` reads as absent. */
  readonly required: boolean;
  /** Whether `null` is a value of its own, in both directions. Rules skip it. */
  readonly isNullable: boolean;
  /** Whether it is a map whose entries are keys of the enclosing object. Its own name is not sent. */
  readonly isExtra: boolean;
  /** Whether it has the default `[]` or `{}`. Its `whenAbsent` is then `zero`. */
  readonly defaultsToEmpty: boolean;
  readonly whenAbsent: 'refuse' | 'stay' | 'zero' | 'default';
  readonly default: Value | undefined;
  /** The zero value of its type, if there is one. It applies where `whenAbsent` says so. */
  readonly zeroValue: ZeroValue | undefined;
  /** A bare enum with no zero member, under implicit presence: 0 on the wire reads as absent. */
  readonly zeroIsAbsent: boolean;
  /** Whether it is written as `null` when absent (`non-omitempty`). */
  readonly writesNull: boolean;
  /** What its annotation asks for. Where it is sent in one rpc is in `Request.parameters`. */
  readonly binding: { readonly in: Exclude<Source, 'body'>; readonly name: string } | undefined;
  /** The header that carries it at the top of a response or an error. */
  readonly responseHeader: string | undefined;
  /** Whether it asks to be the whole body. Whether it is in one rpc is in `Body.field`. */
  readonly isBody: boolean;
  /** From `media`, in lower case. Empty if there is none. */
  readonly mediaTypes: readonly string[];
  readonly style: Style | undefined;
  readonly goType: string | undefined;
  /** With the checks of its named type first. */
  readonly rule: Rule | undefined;
  readonly ownRule: Rule | undefined;
}

export interface Rule {
  readonly text: string;
  /** The parts that `&&` joins. The first one that fails is the field's one issue. */
  readonly checks: readonly Check[];
  /** Whether it runs with 0 for `$` when the field is absent, so that `OneOf` can reject that. */
  readonly runsWhenAbsent: boolean;
  /**
   * The maximum number of items in a list or a map. Servers check this before they read any item.
   */
  readonly sizeLimit: SizeLimit | undefined;
}

export interface SizeLimit {
  readonly max: number;
  /** The `detail` of the check that sets the limit. */
  readonly detail: string;
}

export interface Check {
  readonly expression: Expression;
  /** What to tell the caller when it fails: `must be at least 18`. */
  readonly detail: string;
  /** In a struct's rule, the fields that the check needs. It is skipped if one has no value. */
  readonly needs: readonly Field[];
}

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%';
export type Operator = '||' | '&&' | Comparison | Arithmetic;
export type Builtin = 'len' | 'Email' | 'URL' | 'UUID' | 'contains' | 'startsWith' | 'endsWith';

export type Expression = { readonly type: Type; readonly operands: readonly Expression[] } & (
  | { readonly kind: 'self' | 'not' | 'negate' }
  /** `$.from` in a struct's rule, and `$.from != nil`. */
  | { readonly kind: 'field' | 'present'; readonly field: Field }
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'binary'; readonly operator: Operator }
  | { readonly kind: 'builtin'; readonly name: Builtin }
  | { readonly kind: 'oneOf'; readonly enum: Enum }
  /** `source` is valid for JavaScript with the flag `u`; `flags` are any of `i`, `m` and `s`. A map is matched by each of its keys. */
  | { readonly kind: 'regexp'; readonly source: string; readonly flags: string }
  | { readonly kind: 'custom'; readonly name: string }
);

export interface Validator {
  readonly name: string;
  readonly parameters: readonly Type[];
}

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS' | 'TRACE';
export type ContentType = 'json' | 'form' | 'multipart' | 'text' | 'file';

export interface Segment {
  /** `mixed` is text and parameters in one segment, such as `{name}.json`. */
  readonly kind: 'static' | 'parameter' | 'rest' | 'mixed';
  /** The text, or a parameter's name. For `mixed`, the whole segment in the brace style. */
  readonly text: string;
  /** Only of a mixed segment: static text and parameters in turn. */
  readonly parts?: readonly Segment[];
}

/**
 * How one value is written as text. `json` is JSON text, and `file` a part of a multipart body. `union` is
 * JSON text too, but a string has no quotes unless that would read as JSON of one of the union's kinds.
 */
export type TextFormat =
  | 'bool'
  | 'int'
  | 'float'
  | 'string'
  | 'bytes'
  | 'date'
  | 'datetime'
  | 'enum'
  | 'stringEnum'
  | 'union'
  | 'json'
  | 'file';

/** How a value is sent under one name in a path, a query, a header, a cookie or a form. */
export interface TextEncoding {
  /** A list repeats the name for each item, unless it has a separator. */
  readonly isList: boolean;
  /** What joins a list's items into one text. */
  readonly separator: ',' | ' ' | '|' | undefined;
  /** Whether clients write a list as `name[]=item`, and a map or a struct as its `Entries`. */
  readonly hasBrackets: boolean;
  /** The type of what one text holds: the value itself, or an item. */
  readonly type: Type;
  readonly format: TextFormat;
  /** Whether clients put an enum's name in quotes. Servers read it either way. */
  readonly isQuoted?: true;
  /** For a union with one list among its members: how servers read the items of a repeated name. */
  readonly repeated?: TextEncoding;
}

/** The parts of a map or a struct, which servers also read as `name[key]=text`. */
export type Entries =
  | { readonly kind: 'map'; readonly item: TextEncoding }
  | { readonly kind: 'struct'; readonly fields: ReadonlyMap<string, TextEncoding> };

export interface Parameter {
  readonly field: Field;
  readonly in: Source;
  /** Its name in that place. For the body, its key in a form. */
  readonly name: string;
  /** How it is sent, unless it is in a JSON body or is the whole body. */
  readonly encoding: TextEncoding;
  readonly entries: Entries | undefined;
  /** For a file part, the media types that it may have. Empty allows any. */
  readonly mediaTypes: readonly string[];
}

export interface Body {
  /** `events` is a stream, and `type` that of one event. */
  readonly kind: ContentType | 'events';
  readonly type: Type;
  /** The `(body)` field whose value it is, if any. `type` is then that field's. */
  readonly field: Field | undefined;
  /** The fields that are in the body, if the struct has others that are sent elsewhere. */
  readonly fields: readonly Field[] | undefined;
  /**
   * Never empty, and writers use the first that has no `*` unless a file has its own. A server
   * rejects a file or a text of any other type.
   */
  readonly mediaTypes: readonly string[];
}

export interface Request {
  /**
   * For a request that is not a struct or a oneof, a struct with one `(body)` field that holds it.
   */
  readonly type: Composite;
  /** Whether `type` is such a wrapper. Handlers and callers then see only the field's value. */
  readonly isWrapped: boolean;
  /** One for each field. A oneof's tag counts as a field, and its members as optional ones. */
  readonly parameters: readonly Parameter[];
  /** How clients send the body, or `undefined` when there is none. */
  readonly contentType: ContentType | undefined;
  readonly body: Body | undefined;
}

/** A value, and how it is split over the headers and the body of a response. */
export interface Payload {
  /** What the handler gives and the client gets. */
  readonly type: Type | undefined;
  /** The fields of that type that are sent as headers. */
  readonly headers: readonly Parameter[];
  readonly body: Body | undefined;
}

/** One way in which an rpc succeeds. */
export interface Response extends Payload {
  readonly status: number;
}

/** With a range or `default`, the code that throws the error chooses the status. */
export type ErrorStatus = number | '4XX' | '5XX' | 'default';

export interface DeclaredError extends Declared, Annotated, Payload {
  readonly status: ErrorStatus;
  /** For an RFC 9457 problem, its `type` member. The body's fields are then extension members. */
  readonly problemType: string | undefined;
  /** A problem's `title` member. */
  readonly title: string;
}

export type OAuthFlow = 'authorizationCode' | 'clientCredentials' | 'implicit' | 'password';

export interface Scheme extends Declared, Annotated {
  readonly kind: 'bearer' | 'basic' | 'oauth2' | 'openid' | 'key';
  /** Where the credential is sent: `prefix`, in any letter case, and then its text. */
  readonly in: 'header' | 'query' | 'cookie';
  readonly parameter: string;
  readonly prefix: string;
  /** Its part of a 401's `WWW-Authenticate`. */
  readonly challenge: string;
  /** Whether its function is given the scopes of an rpc. */
  readonly isScoped: boolean;
  /** The remaining fields are documentation only. `id` is its name in OpenAPI. */
  readonly id: string;
  readonly format: string | undefined;
  readonly flows: readonly OAuthFlow[];
  readonly urls: Readonly<
    Record<'authorization' | 'token' | 'refresh' | 'discovery', string | undefined>
  >;
  readonly scopes: readonly string[];
}

export interface Authentication {
  /** A call needs every scheme of any one of these. */
  readonly alternatives: readonly (readonly Scheme[])[];
  /** Whether a call with no credential at all is let through. */
  readonly isOptional: boolean;
  readonly scopes: readonly string[];
}

export interface Service extends Declared, Annotated {
  /** Its name in OpenAPI. */
  readonly tag: string;
  readonly rpcs: readonly Rpc[];
}

/** An rpc, with everything that it inherits from its service filled in. */
export interface Rpc extends Declared, Annotated {
  readonly service: Service | undefined;
  /** Unique in the project: `Books.Add` in a service, and otherwise its name. */
  readonly fullName: string;
  readonly operationId: string;
  readonly method: Method;
  /** In the brace style, whichever was written: `/books/{id}`, `/files/{rest...}`. */
  readonly path: string;
  readonly segments: readonly Segment[];
  readonly summary: string | undefined;
  readonly request: Request | undefined;
  /** At least one. With several, handler and client both use `{ status, body }`. */
  readonly responses: readonly Response[];
  /** The type of the first response. For a stream, that of one event. */
  readonly response: Type | undefined;
  readonly stream: boolean;
  /** Its own, its service's, and `invalid` and `unauthorized`. */
  readonly errors: readonly DeclaredError[];
  /** The error for invalid input, instead of the usual 400. Set only if the rpc takes a request. */
  readonly invalid: DeclaredError | undefined;
  /** What replaces the usual 401. Only with `auth`. */
  readonly unauthorized: DeclaredError | undefined;
  /** `undefined` for a public rpc. */
  readonly auth: Authentication | undefined;
  /** Replaces the router's limit on the size of the body. */
  readonly maxBytes: number | undefined;
  /** The sum of the three timeout annotations, in milliseconds. */
  readonly timeout: number | undefined;
}
