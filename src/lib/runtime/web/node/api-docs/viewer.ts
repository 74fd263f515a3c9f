// The build embeds these in a chunk of their own, which loads when a browser first asks for one.
import signInScript from 'swagger-ui-dist/oauth2-redirect.js' with { type: 'text' };
import script from 'swagger-ui-dist/swagger-ui-bundle.js' with { type: 'text' };
import styles from 'swagger-ui-dist/swagger-ui.css' with { type: 'text' };

export { script, signInScript, styles };
