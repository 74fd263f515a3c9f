http.server.addr: 127.0.0.1:0
shop:
  yaml: ${shop.toml}-and-yaml
  hosts: [a, b]
  wait: 1m30s
unread: true
