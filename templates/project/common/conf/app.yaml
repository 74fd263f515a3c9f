# yaml-language-server: $schema=app.schema.json
# conf/app-PROFILE.yaml overrides this file, and variables such as GS_LOGGER_APP_LEVEL override both.
app:
  shutdown:
    timeout: 20s
logger:
  app:
    level: info
