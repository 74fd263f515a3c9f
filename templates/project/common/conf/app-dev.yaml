# yaml-language-server: $schema=app.schema.json
logger:
  app:
    level: debug
