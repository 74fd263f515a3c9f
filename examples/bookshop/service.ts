import { HttpError } from 'gs-toolchain/web';
import type { BookshopServer } from './gen/server.js';
import type { Book } from './gen/types.js';

export function createBookshop(): BookshopServer {
  const books = new Map<number, Book>();
  return {
    addBook(request, context) {
      const book = { id: books.size + 1, ...request };
      books.set(book.id, book);
      context.status(201);
      return book;
    },

    getBook({ id }) {
      const book = books.get(id);
      if (!book) throw new HttpError(404, `no book has the id ${id}`);
      return book;
    },

    async *browse() {
      yield* books.values();
    },
  };
}
