<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>radcal</groupId>
    <artifactId>radcal</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>radcal-lambda</artifactId>
  <description>The four functions as one AWS Lambda zip</description>

  <dependencies>
    <dependency>
      <groupId>radcal</groupId>
      <artifactId>radcal-service</artifactId>
      <exclusions>
        <!-- Lambda has no use for it, and it would take the zip past the 50 MB that can be uploaded directly. -->
        <exclusion>
          <groupId>io.quarkus</groupId>
          <artifactId>quarkus-messaging-kafka</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.quarkus</groupId>
      <artifactId>quarkus-amazon-lambda</artifactId>
    </dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-maven-plugin</artifactId>
        <extensions>true</extensions>
      </plugin>
    </plugins>
  </build>
</project>
