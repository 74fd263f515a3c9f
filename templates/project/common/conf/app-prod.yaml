# Secrets stay out of this file: pass them as GS_ variables.
logger:
  app:
    level: info
