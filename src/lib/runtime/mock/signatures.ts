/** One way to call a function. */
export interface Signature<Args extends unknown[] = unknown[], Result = unknown> {
  readonly args: Args;
  readonly result: Result;
}

/** The union of a function's overloads. */
export type SignaturesOf<Fn> = Fn extends unknown
  ? RepeatsOverloads extends true
    ? [LastOverloads<Fn>] extends [never]
      ? PaddedOverloads<Fn>
      : LastOverloads<Fn>
    : PaddedOverloads<Fn>
  : never;

/** For an old compiler, and for a generic function that does not fit its own inferred signature. */
type PaddedOverloads<Fn> = WithoutFillers<LastOverloads<Fillers & Fn>>;

/** Whether the compiler fills a short list of overloads with repeats. TypeScript 5.0 does not. */
type RepeatsOverloads = (() => 1) extends { (): infer First; (): unknown }
  ? unknown extends First
    ? false
    : true
  : false;

interface Filler<Position> {
  readonly '~filler': Position;
}

/** They differ, since an intersection drops repeats. The first is never inferred, and fits anything. */
interface Fillers {
  (first?: unknown, second?: unknown, ...rest: unknown[]): never;
  (filler: Filler<0>): void;
  (filler: Filler<1>): void;
  (filler: Filler<2>): void;
  (filler: Filler<3>): void;
  (filler: Filler<4>): void;
  (filler: Filler<5>): void;
  (filler: Filler<6>): void;
  (filler: Filler<7>): void;
  (filler: Filler<8>): void;
  (filler: Filler<9>): void;
  (filler: Filler<10>): void;
  (filler: Filler<11>): void;
  (filler: Filler<12>): void;
  (filler: Filler<13>): void;
  (filler: Filler<14>): void;
  (filler: Filler<15>): void;
  (filler: Filler<16>): void;
  (filler: Filler<17>): void;
  (filler: Filler<18>): void;
  (filler: Filler<19>): void;
  (filler: Filler<20>): void;
  (filler: Filler<21>): void;
  (filler: Filler<22>): void;
  (filler: Filler<23>): void;
  (filler: Filler<24>): void;
  (filler: Filler<25>): void;
  (filler: Filler<26>): void;
  (filler: Filler<27>): void;
  (filler: Filler<28>): void;
  (filler: Filler<29>): void;
  (filler: Filler<30>): void;
}

type WithoutFillers<Each> = Each extends Signature
  ? [keyof Each['args'][0], '~filler'] extends ['~filler', keyof Each['args'][0]]
    ? never
    : Each
  : never;

/**
 * The compiler can only match overloads against a list of fixed length. A recursive type would never
 * end on generic ones.
 */
type LastOverloads<Fn> = Fn extends {
  (...args: infer A0 extends readonly unknown[]): infer R0;
  (...args: infer A1 extends readonly unknown[]): infer R1;
  (...args: infer A2 extends readonly unknown[]): infer R2;
  (...args: infer A3 extends readonly unknown[]): infer R3;
  (...args: infer A4 extends readonly unknown[]): infer R4;
  (...args: infer A5 extends readonly unknown[]): infer R5;
  (...args: infer A6 extends readonly unknown[]): infer R6;
  (...args: infer A7 extends readonly unknown[]): infer R7;
  (...args: infer A8 extends readonly unknown[]): infer R8;
  (...args: infer A9 extends readonly unknown[]): infer R9;
  (...args: infer A10 extends readonly unknown[]): infer R10;
  (...args: infer A11 extends readonly unknown[]): infer R11;
  (...args: infer A12 extends readonly unknown[]): infer R12;
  (...args: infer A13 extends readonly unknown[]): infer R13;
  (...args: infer A14 extends readonly unknown[]): infer R14;
  (...args: infer A15 extends readonly unknown[]): infer R15;
  (...args: infer A16 extends readonly unknown[]): infer R16;
  (...args: infer A17 extends readonly unknown[]): infer R17;
  (...args: infer A18 extends readonly unknown[]): infer R18;
  (...args: infer A19 extends readonly unknown[]): infer R19;
  (...args: infer A20 extends readonly unknown[]): infer R20;
  (...args: infer A21 extends readonly unknown[]): infer R21;
  (...args: infer A22 extends readonly unknown[]): infer R22;
  (...args: infer A23 extends readonly unknown[]): infer R23;
  (...args: infer A24 extends readonly unknown[]): infer R24;
  (...args: infer A25 extends readonly unknown[]): infer R25;
  (...args: infer A26 extends readonly unknown[]): infer R26;
  (...args: infer A27 extends readonly unknown[]): infer R27;
  (...args: infer A28 extends readonly unknown[]): infer R28;
  (...args: infer A29 extends readonly unknown[]): infer R29;
  (...args: infer A30 extends readonly unknown[]): infer R30;
  (...args: infer A31 extends readonly unknown[]): infer R31;
}
  ? | Signature<[...A0], R0>
    | Signature<[...A1], R1>
    | Signature<[...A2], R2>
    | Signature<[...A3], R3>
    | Signature<[...A4], R4>
    | Signature<[...A5], R5>
    | Signature<[...A6], R6>
    | Signature<[...A7], R7>
    | Signature<[...A8], R8>
    | Signature<[...A9], R9>
    | Signature<[...A10], R10>
    | Signature<[...A11], R11>
    | Signature<[...A12], R12>
    | Signature<[...A13], R13>
    | Signature<[...A14], R14>
    | Signature<[...A15], R15>
    | Signature<[...A16], R16>
    | Signature<[...A17], R17>
    | Signature<[...A18], R18>
    | Signature<[...A19], R19>
    | Signature<[...A20], R20>
    | Signature<[...A21], R21>
    | Signature<[...A22], R22>
    | Signature<[...A23], R23>
    | Signature<[...A24], R24>
    | Signature<[...A25], R25>
    | Signature<[...A26], R26>
    | Signature<[...A27], R27>
    | Signature<[...A28], R28>
    | Signature<[...A29], R29>
    | Signature<[...A30], R30>
    | Signature<[...A31], R31>
  : never;

type At<Args, Index extends number> = Args extends unknown[]
  ? `${Index}` extends keyof Args
    ? Args[Index]
    : number extends Args['length']
      ? Args[number] | undefined
      : undefined
  : never;

export type IsUnion<Each, All = Each> = Each extends unknown
  ? [All] extends [Each]
    ? never
    : true
  : never;

/** The parameters of a callback. Overloads merge by position, so that it may take fewer of them. */
export type CallbackArgs<Args extends unknown[]> = [IsUnion<Args>] extends [never]
  ? Args
  : [At<Args, 0>, At<Args, 1>, At<Args, 2>, At<Args, 3>, At<Args, 4>, At<Args, 5>, ...unknown[]];

/** The overloads that take these arguments. */
export type Taking<Each, Args> = Each extends Signature
  ? Args extends Each['args']
    ? Each
    : never
  : never;

/** A function with the parameters of any one overload. Without `Result`, it has its result too. */
export type ForOneOverload<Each, Result = never> = Each extends Signature
  ? (...args: Each['args']) => [Result] extends [never] ? Each['result'] : Result
  : never;

export type WithReceiver<Each, Receiver> = Each extends Signature
  ? Signature<[receiver: Receiver, ...args: Each['args']], Each['result']>
  : never;
