# yaml-language-server: $schema=app.schema.json
# Do not write secrets here. Pass them as environment variables: GS_DB_PASSWORD sets db.password.
logger:
  app:
    level: info
