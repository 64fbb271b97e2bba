<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.triscan</groupId>
  <artifactId>triscan-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <name>triscan</name>
  <description>Pictures to slow-scan and analog television signals, and back.</description>
  <licenses>
    <license><name>GPL-2.0-or-later</name></license>
  </licenses>

  <modules>
    <module>codec</module>
    <module>formats</module>
    <module>cli</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-12-20T00:00:00Z</project.build.outputTimestamp>
    <!-- Not "release": that hides the classes behind the incubating Vector API. -->
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <twelvemonkeys.version>3.15.0</twelvemonkeys.version>
    <picocli.version>4.7.7</picocli.version>
    <!-- The slow layer is left out, unless the profile "slow" asks for it. -->
    <excludedGroups>slow</excludedGroups>
    <skipITs>true</skipITs>
    <!-- The profile "coverage" puts JaCoCo's agent here. -->
    <argLine></argLine>
    <!-- Every ByteBuffer here is a whole array of our own, so its backing array is safe to use. -->
    <errorprone>-Xplugin:ErrorProne -Xep:ByteBufferBackingArray:OFF -XepExcludedPaths:.*/jmh_generated/.*</errorprone>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId><artifactId>junit-bom</artifactId><version>5.14.4</version>
        <type>pom</type><scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId><artifactId>jspecify</artifactId><version>1.0.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId><artifactId>assertj-core</artifactId><version>3.27.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId><artifactId>jqwik</artifactId><version>1.9.3</version><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.jimfs</groupId><artifactId>jimfs</artifactId><version>1.3.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
          <!-- A jar that already has its module descriptor cannot be given another. -->
          <configuration><forceCreation>true</forceCreation></configuration>
        </plugin>
        <plugin><artifactId>maven-install-plugin</artifactId><version>3.1.4</version></plugin>
        <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin>
        <plugin>
          <artifactId>maven-source-plugin</artifactId>
          <version>3.4.0</version>
          <configuration><skipSource>${quick}</skipSource></configuration>
          <executions><execution><goals><goal>jar-no-fork</goal></goals></execution></executions>
        </plugin>
        <plugin>
          <artifactId>maven-javadoc-plugin</artifactId>
          <version>3.12.0</version>
          <configuration>
            <skip>${quick}</skip>
            <quiet>true</quiet>
            <doclint>reference</doclint>
            <legacyMode>true</legacyMode>
            <detectOfflineLinks>false</detectOfflineLinks>
            <sourceFileExcludes><exclude>**/VectorKernels.java</exclude></sourceFileExcludes>
          </configuration>
          <executions><execution><goals><goal>jar</goal></goals></execution></executions>
        </plugin>
        <!-- The descriptors join the finished jars, because javac warns of each library that has none of its own. -->
        <plugin>
          <groupId>org.moditect</groupId>
          <artifactId>moditect-maven-plugin</artifactId>
          <version>1.2.2.Final</version>
          <executions>
            <execution>
              <phase>package</phase>
              <goals><goal>add-module-info</goal></goals>
              <configuration>
                <skip>${quick}</skip>
                <overwriteExistingFiles>true</overwriteExistingFiles>
                <module><moduleInfoFile>src/module/module-info.java</moduleInfoFile></module>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin><artifactId>maven-shade-plugin</artifactId><version>3.6.0</version></plugin>
        <plugin><artifactId>maven-assembly-plugin</artifactId><version>3.7.1</version></plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.14.1</version>
          <configuration>
            <!-- Otherwise each joining of strings generates classes the first time it runs. -->
            <compilerArgs><arg>-XDstringConcat=inline</arg></compilerArgs>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <!-- Most decodes keep only one core busy. Less inlining leaves the optimizing compiler less to do. -->
            <forkCount>2</forkCount>
            <argLine>@{argLine} -Xmx3g -XX:+UseSerialGC -XX:FreqInlineSize=60 -XX:InlineSmallCode=600 -XX:LoopMaxUnroll=8 -XX:+IgnoreUnrecognizedVMOptions -XX:+UseXmmI2F -XX:+UseXmmI2D -XX:+UseTransparentHugePages -Djava.awt.headless=true --add-exports java.base/jdk.internal.module=ALL-UNNAMED</argLine>
            <systemPropertyVariables>
              <triscan.root>${maven.multiModuleProjectDirectory}</triscan.root>
            </systemPropertyVariables>
            <properties>
              <configurationParameters>
                jqwik.database =
                jqwik.reporting.onlyfailures = true
                junit.jupiter.execution.parallel.enabled = true
              </configurationParameters>
            </properties>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <systemPropertyVariables>
              <triscan.root>${maven.multiModuleProjectDirectory}</triscan.root>
            </systemPropertyVariables>
            <properties>
              <configurationParameters>junit.jupiter.execution.parallel.enabled = true</configurationParameters>
            </properties>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <profile>
      <id>bench</id>
      <modules><module>bench</module></modules>
    </profile>
    <!-- Adds the slow layer: photos, recordings, outside programs, the sweep and the installed archive. -->
    <profile>
      <id>slow</id>
      <properties>
        <excludedGroups></excludedGroups>
        <skipITs>false</skipITs>
      </properties>
    </profile>
    <!-- Line coverage: "mvn -Pcoverage verify" writes each module's report to target/site/jacoco. -->
    <profile>
      <id>coverage</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.jacoco</groupId>
            <artifactId>jacoco-maven-plugin</artifactId>
            <version>0.8.16</version>
            <executions>
              <execution>
                <id>agent</id>
                <goals><goal>prepare-agent</goal></goals>
                <configuration><includes><include>org.triscan.*</include></includes></configuration>
              </execution>
              <execution><id>report</id><goals><goal>report</goal></goals></execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Mutation testing of dsp and formats by their own tests: "mvn -Pmutation -pl codec,formats test" writes target/pit-reports. -->
    <profile>
      <id>mutation</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.0</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId><artifactId>pitest-junit5-plugin</artifactId><version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <targetClasses><param>org.triscan.dsp.*</param><param>org.triscan.formats.*</param></targetClasses>
              <targetTests><param>org.triscan.dsp.*</param><param>org.triscan.formats.*</param></targetTests>
              <excludedGroups><param>slow</param></excludedGroups>
              <!-- The first depends on the clock. The others would touch processes, or files beyond a test's own. -->
              <excludedClasses>
                <param>org.triscan.dsp.kernel.KernelChoice*</param>
                <param>org.triscan.formats.signal.Ffmpeg*</param>
                <param>org.triscan.formats.io.Shutdown*</param>
              </excludedClasses>
              <parseSurefireArgLine>false</parseSurefireArgLine>
              <parseSurefireConfig>false</parseSurefireConfig>
              <jvmArgs>
                <arg>-Xmx1g</arg>
                <arg>-XX:+UseSerialGC</arg>
                <arg>-XX:TieredStopAtLevel=1</arg>
                <arg>-Djava.awt.headless=true</arg>
                <arg>-Djqwik.database=</arg>
                <arg>--add-modules=jdk.incubator.vector</arg>
              </jvmArgs>
              <timeoutConstant>1000</timeoutConstant>
              <outputFormats><param>HTML</param><param>CSV</param></outputFormats>
              <failWhenNoMutations>false</failWhenNoMutations>
            </configuration>
            <executions>
              <execution><phase>test</phase><goals><goal>mutationCoverage</goal></goals></execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- The formatter, the linter and the null checker. The launcher's build skips them with -Dquick. -->
    <profile>
      <id>checks</id>
      <activation>
        <property><name>!quick</name></property>
      </activation>
      <modules><module>bench</module></modules>
      <properties>
        <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.5.0</version>
            <configuration>
              <java>
                <includes><include>src/**/*.java</include><include>examples/*.java</include></includes>
                <googleJavaFormat><version>1.28.0</version></googleJavaFormat>
              </java>
            </configuration>
            <executions>
              <execution><phase>validate</phase><goals><goal>check</goal></goals></execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-Xlint:-options</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId><artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId><artifactId>nullaway</artifactId><version>0.13.2</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <!-- Sample blocks and picture planes are arrays in records on purpose: copies would cost too much. -->
                    <arg>${errorprone} -Xep:ArrayRecordComponent:OFF -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=org.triscan</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone} -Xep:ArrayRecordComponent:OFF -Xep:NullAway:OFF</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
