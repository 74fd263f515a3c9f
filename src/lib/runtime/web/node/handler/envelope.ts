import { listIssues } from '../../../../wire/issues.js';
import type { HttpError } from '../../core/http-error.js';
import { isRaw } from '../rendering/values.js';
import type { Renderer } from './route-types.js';

/**
 * Go-Spring's renderer: `{"code":0,"data":…}`, or for an error `{"code":404,"message":…,"data":null}`.
 * As there, an error's HTTP status is 200, unless `keepStatus` is set. Bytes and streams stay as they are.
 *
 * @example
 * router.group('/api', (api) => api.renderer(envelope()).get('/books', () => books));
 */
export function envelope({ keepStatus = false }: { keepStatus?: boolean } = {}): Renderer {
  return (context, { value, error }) => {
    if (!error) return isRaw(value) ? value : { code: 0, data: value ?? null };
    if (!keepStatus) context.status(200);
    return { code: error.status, message: messageOf(error), data: null };
  };
}

function messageOf({ message, problem: { errors } }: HttpError): string {
  // An application's own `errors` extension may have any shape.
  const issues = [errors ?? []].flat().filter((issue) => typeof issue?.pointer === 'string');
  const news = issues.filter(({ pointer, detail }) => pointer !== '' || !message.includes(detail));
  return news.length > 0 ? `${message} ${listIssues(news)}` : message;
}
