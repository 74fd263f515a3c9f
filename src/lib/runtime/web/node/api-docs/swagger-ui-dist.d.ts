/** The viewer's files, imported as text. */
declare module 'swagger-ui-dist/*' {
  const text: string;
  export default text;
}
