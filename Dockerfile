# The emulator as a service for CI. Run tools/pack.sh first, on a system whose C library is no newer than the base's.
# The base needs glibc, libstdc++ and bash.
ARG BASE=debian:stable-slim
FROM $BASE

COPY artifacts/standalone /opt/tlspclink
COPY tools/container /opt/tlspclink
RUN mkdir /labels && chown 10001:10001 /labels

USER 10001:10001
VOLUME /labels
EXPOSE 9100 9180 2217
HEALTHCHECK --interval=2s --start-period=5s CMD ["/opt/tlspclink/check-health"]
ENTRYPOINT ["/opt/tlspclink/start"]
