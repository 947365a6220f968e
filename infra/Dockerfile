# A worker. Run mvn package, then from the project's root:
#   docker build -f infra/Dockerfile -t radcal functions/cli/target
FROM eclipse-temurin:17-jre
ADD radcal.tar.gz /opt/
RUN useradd --system --uid 10001 radcal
USER 10001
ENV RADCAL_JAVA_OPTS=-XX:MaxRAMPercentage=70
EXPOSE 8080
# It takes its store from RADCAL_STORE, and refuses to start without RADCAL_TOKEN.
ENTRYPOINT ["/opt/radcal/bin/radcal"]
CMD ["serve", "--host", "0.0.0.0"]
