# yaml-language-server: $schema=app.schema.json
# What must stay private is not written here: pass it as a GS_ variable.
logger:
  app:
    level: info
