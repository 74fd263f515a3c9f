import type { HealthCheck } from 'gs-toolchain';
import pg from 'pg';
import type { Note, NoteChange, NoteDraft } from '../gen/types.js';
import type { NoteRepository } from './repository.js';

export interface DatabaseSettings {
  readonly url: URL;
  readonly password: string | undefined;
  readonly pool: number;
}

export interface Log {
  error(fields: object, message: string): void;
}

/** `pg` returns a bigint as a string. */
type Row = Omit<Note, 'id' | 'due'> & { id: string; due: string | null };

const COLUMNS = `id, created_at as "createdAt", title, body, to_char(due, 'YYYY-MM-DD') as due`;

// The lock keeps instances that start together from creating the table twice.
const SCHEMA = `
  select pg_advisory_xact_lock(hashtext('notes'));
  create table if not exists notes (
    id bigint generated always as identity primary key,
    created_at timestamptz not null default now(),
    title text not null,
    body text not null,
    due date
  )`;

// The timeout makes the pool drop a connection that has gone silent.
const PING = { text: 'select 1', query_timeout: 2000 };

export class PostgresNoteRepository implements NoteRepository, HealthCheck {
  readonly #pool: pg.Pool;

  constructor({ url, password, pool }: DatabaseSettings, log: Log) {
    const address = new URL(url);
    if (password !== undefined) address.password = encodeURIComponent(password);
    this.#pool = new pg.Pool({
      connectionString: address.href,
      max: pool,
      connectionTimeoutMillis: 10_000,
    });
    // Without a listener, losing an idle connection would end the process.
    this.#pool.on('error', ({ message }) => {
      // The error itself holds the whole client, with its keys, and must stay out of the log.
      log.error({ reason: message }, 'an idle database connection failed');
    });
  }

  /** While this fails, `/readyz` does too. */
  async check(): Promise<void> {
    await this.#pool.query(PING);
  }

  async migrate(): Promise<void> {
    await this.#pool.query(SCHEMA);
  }

  close(): Promise<void> {
    return this.#pool.end();
  }

  async add({ title, body, due }: NoteDraft): Promise<Note> {
    const sql = `insert into notes (title, body, due) values ($1, $2, $3) returning ${COLUMNS}`;
    const [note] = await this.#query(sql, [title, body, due]);
    if (!note) throw new Error('the insert returned no row');
    return note;
  }

  async find(id: number): Promise<Note | undefined> {
    const [note] = await this.#query(`select ${COLUMNS} from notes where id = $1`, [id]);
    return note;
  }

  async update({ id, title, body, due }: NoteChange): Promise<Note | undefined> {
    // SQL has only one null, so $4 says whether `due` was given or left out.
    const sql = `
      update notes
      set title = coalesce($2, title), body = coalesce($3, body),
        due = case when $4 then $5::date else due end
      where id = $1 returning ${COLUMNS}`;
    const [note] = await this.#query(sql, [id, title, body, due !== undefined, due]);
    return note;
  }

  list(after: number, limit: number): Promise<Note[]> {
    const sql = `select ${COLUMNS} from notes where id > $1 order by id limit $2`;
    return this.#query(sql, [after, limit]);
  }

  async #query(sql: string, values: unknown[]): Promise<Note[]> {
    const { rows } = await this.#pool.query<Row>(sql, values);
    return rows.map(({ id, due, ...rest }) => ({ id: Number(id), ...rest, ...(due && { due }) }));
  }
}
