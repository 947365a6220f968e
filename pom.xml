<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>radcal</groupId>
  <artifactId>radcal</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>Calibration of satellite infrared instruments as event-driven functions</description>

  <modules>
    <module>core</module>
    <module>functions/pipeline</module>
    <module>functions/service</module>
    <module>functions/lambda</module>
    <module>functions/cli</module>
  </modules>
  <properties>
    <argLine/>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- As in the launcher, the optimising compiler is kept to the kernels. Left alone it takes a quarter of the tests' time. -->
    <tests.compiler>-XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages -XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput -XX:FreqInlineSize=35 -XX:InlineSmallCode=500 "-XX:CompilerDirectivesFile=${maven.multiModuleProjectDirectory}/functions/cli/src/main/bin/compiler.json"</tests.compiler>
    <!-- Records hold arrays throughout: they carry spectra and are never compared. -->
    <error.prone>-Xplugin:ErrorProne -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=radcal -Xep:ArrayRecordComponent:OFF -XepExcludedPaths:.*/generated-sources/.*</error.prone>
    <error.prone.version>2.42.0</error.prone.version>
    <nullaway.version>0.13.2</nullaway.version>
    <quarkus.version>3.33.2</quarkus.version>
  </properties>
  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>software.amazon.awssdk</groupId>
        <artifactId>bom</artifactId>
        <version>2.59.7</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <!-- These two mend advisories in the versions that Quarkus brings, so they come before it. -->
      <dependency>
        <groupId>io.netty</groupId>
        <artifactId>netty-bom</artifactId>
        <version>4.1.141.Final</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>com.fasterxml.jackson</groupId>
        <artifactId>jackson-bom</artifactId>
        <version>2.21.9</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-bom</artifactId>
        <version>${quarkus.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>radcal</groupId>
        <artifactId>radcal-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>radcal</groupId>
        <artifactId>radcal-pipeline</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>radcal</groupId>
        <artifactId>radcal-service</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>radcal</groupId>
        <artifactId>radcal-core</artifactId>
        <version>${project.version}</version>
        <type>test-jar</type>
        <scope>test</scope>
      </dependency>
      <dependency>
        <groupId>radcal</groupId>
        <artifactId>radcal-pipeline</artifactId>
        <version>${project.version}</version>
        <type>test-jar</type>
        <scope>test</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>
  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.0</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.14.0</version>
          <configuration>
            <parameters>true</parameters>
            <compilerArgs>
              <!-- Plain string concatenation starts faster than the invokedynamic form. -->
              <arg>-XDstringConcat=inline</arg>
            </compilerArgs>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
        </plugin>
        <plugin>
          <artifactId>maven-assembly-plugin</artifactId>
          <version>3.7.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.8.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <redirectTestOutputToFile>true</redirectTestOutputToFile>
            <trimStackTrace>true</trimStackTrace>
            <argLine>@{argLine} -Xmx2g -XX:+UseParallelGC --add-exports java.base/jdk.internal.module=ALL-UNNAMED ${tests.compiler}</argLine>
            <properties>
              <configurationParameters>
                junit.jupiter.execution.parallel.enabled = true
                junit.jupiter.execution.parallel.mode.default = same_thread
                junit.jupiter.execution.parallel.mode.classes.default = concurrent
                junit.jupiter.execution.parallel.config.dynamic.factor = 1
                junit.jupiter.execution.parallel.config.dynamic.max-pool-size-factor = 1
                junit.jupiter.testclass.order.default = org.junit.jupiter.api.ClassOrderer$OrderAnnotation
                junit.jupiter.tempdir.factory.default = radcal.core.QuickFolders
              </configurationParameters>
            </properties>
            <systemPropertyVariables>
              <radcal.root>${maven.multiModuleProjectDirectory}</radcal.root>
              <!-- The rules go by package names, so ArchUnit need not read the libraries' classes. -->
              <archunit.resolveMissingDependenciesFromClassPath>false</archunit.resolveMissingDependenciesFromClassPath>
            </systemPropertyVariables>
            <environmentVariables>
              <AWS_ACCESS_KEY_ID>test</AWS_ACCESS_KEY_ID>
              <AWS_SECRET_ACCESS_KEY>test</AWS_SECRET_ACCESS_KEY>
              <AWS_REGION>us-east-1</AWS_REGION>
              <AWS_EC2_METADATA_DISABLED>true</AWS_EC2_METADATA_DISABLED>
              <LC_ALL>C.UTF-8</LC_ALL>
              <OPENBLAS_NUM_THREADS>1</OPENBLAS_NUM_THREADS>
            </environmentVariables>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <redirectTestOutputToFile>true</redirectTestOutputToFile>
            <trimStackTrace>true</trimStackTrace>
            <argLine>@{argLine} -Xmx1g -XX:+UseSerialGC --add-exports java.base/jdk.internal.module=ALL-UNNAMED ${tests.compiler}</argLine>
            <!-- These tests wait for the processes they start, so a few more than the cores run at once. Beyond that, the
                 same work costs more processor time, and so the pool is not allowed to grow. -->
            <properties>
              <configurationParameters>
                junit.jupiter.execution.parallel.enabled = true
                junit.jupiter.execution.parallel.mode.default = concurrent
                junit.jupiter.execution.parallel.mode.classes.default = concurrent
                junit.jupiter.execution.parallel.config.dynamic.factor = 1.5
                junit.jupiter.execution.parallel.config.dynamic.max-pool-size-factor = 1
                junit.jupiter.testclass.order.default = org.junit.jupiter.api.ClassOrderer$OrderAnnotation
                junit.jupiter.tempdir.factory.default = radcal.core.QuickFolders
              </configurationParameters>
            </properties>
            <systemPropertyVariables>
              <radcal.root>${maven.multiModuleProjectDirectory}</radcal.root>
              <!-- The rules go by package names, so ArchUnit need not read the libraries' classes. -->
              <archunit.resolveMissingDependenciesFromClassPath>false</archunit.resolveMissingDependenciesFromClassPath>
            </systemPropertyVariables>
            <environmentVariables>
              <AWS_ACCESS_KEY_ID>test</AWS_ACCESS_KEY_ID>
              <AWS_SECRET_ACCESS_KEY>test</AWS_SECRET_ACCESS_KEY>
              <AWS_REGION>us-east-1</AWS_REGION>
              <AWS_EC2_METADATA_DISABLED>true</AWS_EC2_METADATA_DISABLED>
              <LC_ALL>C.UTF-8</LC_ALL>
              <OPENBLAS_NUM_THREADS>1</OPENBLAS_NUM_THREADS>
              <!-- The processes that these tests start are too short-lived to gain from the optimising compiler, and
                   need not each verify the same classes. The manual's commands run without these options. -->
              <JAVA_OPTS>-XX:TieredStopAtLevel=1 -XX:-PrintWarnings -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote</JAVA_OPTS>
            </environmentVariables>
          </configuration>
        </plugin>
        <plugin>
          <groupId>io.quarkus</groupId>
          <artifactId>quarkus-maven-plugin</artifactId>
          <version>${quarkus.version}</version>
          <executions>
            <execution>
              <goals>
                <goal>build</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.5.0</version>
          <configuration>
            <java>
              <palantirJavaFormat>
                <version>2.89.0</version>
              </palantirJavaFormat>
            </java>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-checkstyle-plugin</artifactId>
          <version>3.6.0</version>
          <configuration>
            <configLocation>${maven.multiModuleProjectDirectory}/.ci/checkstyle.xml</configLocation>
            <includeTestSourceDirectory>true</includeTestSourceDirectory>
            <sourceDirectories>
              <sourceDirectory>${project.build.sourceDirectory}</sourceDirectory>
            </sourceDirectories>
            <consoleOutput>true</consoleOutput>
          </configuration>
          <dependencies>
            <dependency>
              <groupId>com.puppycrawl.tools</groupId>
              <artifactId>checkstyle</artifactId>
              <version>12.3.1</version>
            </dependency>
          </dependencies>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
  <profiles>
    <profile>
      <id>benchmarks</id>
      <modules>
        <module>benchmarks</module>
      </modules>
    </profile>
    <profile>
      <id>checks</id>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>-Werror</arg>
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>${error.prone}</arg>
                  </compilerArgs>
                  <annotationProcessorPaths combine.children="append">
                    <path>
                      <groupId>com.google.errorprone</groupId>
                      <artifactId>error_prone_core</artifactId>
                      <version>${error.prone.version}</version>
                    </path>
                    <path>
                      <groupId>com.uber.nullaway</groupId>
                      <artifactId>nullaway</artifactId>
                      <version>${nullaway.version}</version>
                    </path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
              <!-- The same for core's classes in the Vector API, which always draws a warning. -->
              <execution>
                <id>lanes</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>${error.prone}</arg>
                  </compilerArgs>
                  <annotationProcessorPaths combine.children="append">
                    <path>
                      <groupId>com.google.errorprone</groupId>
                      <artifactId>error_prone_core</artifactId>
                      <version>${error.prone.version}</version>
                    </path>
                    <path>
                      <groupId>com.uber.nullaway</groupId>
                      <artifactId>nullaway</artifactId>
                      <version>${nullaway.version}</version>
                    </path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
