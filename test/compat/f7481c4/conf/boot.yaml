spring.app.config-remote.sources: http://127.0.0.1:1/shop.yaml
