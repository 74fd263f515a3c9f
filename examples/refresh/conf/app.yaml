limit: 10
