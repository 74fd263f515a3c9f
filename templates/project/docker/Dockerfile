FROM node:24-slim AS build
WORKDIR /app
RUN __SETUP__
COPY __MANIFESTS__ ./
COPY __VENDOR__ vendor/
RUN __LOCKED_INSTALL__
COPY . .
RUN __RUN__ check && __RUN__ build

FROM node:24-slim
WORKDIR /app
ENV NODE_ENV=production GS_SPRING_PROFILES_ACTIVE=prod
COPY --from=build /app/dist/ dist/
COPY --from=build /app/conf/ conf/
# The image's user `node`, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE __PORT__
CMD ["node", "--enable-source-maps", "dist/main.js"]
