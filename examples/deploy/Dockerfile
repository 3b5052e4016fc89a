# See docs/deploy.md. This folder must hold the output of `npm pack`, swaigkit-<version>.tgz.
FROM node:22-bookworm AS install
WORKDIR /app
COPY swaigkit-*.tgz ./
# Drop --omit=optional for an agent that searches by meaning.
RUN npm init -y \
  && npm install --omit=optional --no-audit --no-fund ./swaigkit-*.tgz ioredis@5 pg@8

FROM node:22-bookworm-slim
ENV NODE_ENV=production PORT=3000
WORKDIR /app
COPY --from=install /app/node_modules node_modules
COPY agent.yaml ./
USER node
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=5s --start-period=20s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/ready').then((reply) => process.exit(reply.ok ? 0 : 1))"]
CMD ["node_modules/.bin/swaigkit", "run", "agent.yaml"]
