// The build embeds these in a chunk of their own, which loads when a browser first asks for one.
import script from 'swagger-ui-dist/swagger-ui-bundle.js' with { type: 'text' };
import styles from 'swagger-ui-dist/swagger-ui.css' with { type: 'text' };

export { script, styles };
