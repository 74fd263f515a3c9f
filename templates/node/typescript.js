// Lets Node load the user's TypeScript, as ES modules or as CommonJS.
import 'tsx';
