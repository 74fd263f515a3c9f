FROM node:24-slim AS build
WORKDIR /app
RUN __SETUP__
COPY __MANIFESTS__ ./
COPY __VENDOR__ vendor/
RUN __LOCKED_INSTALL__
COPY __LATER_SOURCES__ .
WORKDIR /app/__MEMBER__
RUN __RUN__ check && __RUN__ build

FROM node:24-slim
WORKDIR /app
ENV NODE_ENV=production GS_SPRING_PROFILES_ACTIVE=prod
COPY --from=build __COPY_DIST__
# Installs the packages that gs build left out of the bundle, such as native add-ons.
RUN npm install --prefix dist --omit=dev --no-package-lock --no-audit
COPY --from=build __COPY_CONF__
# The image's user `node`, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE __PORT__
CMD ["node", "--enable-source-maps", "dist/main.js"]
