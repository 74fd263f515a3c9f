export interface Repo {
  name(): string;
}

export default interface Clock {
  now(): Date;
}
