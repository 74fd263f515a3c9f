shop:
  profile: prod
