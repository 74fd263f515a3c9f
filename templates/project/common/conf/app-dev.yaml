logger:
  app:
    level: debug
