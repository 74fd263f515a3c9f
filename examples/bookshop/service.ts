import type { BookshopServer } from './gen/server.js';
import { BookNotFound, type Book } from './gen/types.js';

export function createBookshop(): BookshopServer {
  const books = new Map<number, Book>();
  return {
    addBook(request) {
      const book = { id: books.size + 1, ...request };
      books.set(book.id, book);
      return book;
    },

    getBook({ id }) {
      const book = books.get(id);
      if (!book) throw new BookNotFound({ id });
      return book;
    },

    async *browse() {
      yield* books.values();
    },
  };
}
