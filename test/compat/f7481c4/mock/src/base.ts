export interface Entity {
  id: number;
}

export interface Closer {
  close(): Promise<void>;
}

export const tag = Symbol('tag');

export interface Repo {
  size(): number;
}
