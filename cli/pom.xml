<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.triscan</groupId><artifactId>triscan-parent</artifactId><version>0.1.0</version>
  </parent>
  <artifactId>triscan-cli</artifactId>
  <description>The triscan command.</description>

  <dependencies>
    <dependency>
      <groupId>org.triscan</groupId><artifactId>triscan-formats</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId><artifactId>picocli</artifactId><version>${picocli.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId><artifactId>jfreechart</artifactId><version>1.5.6</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><version>1.4.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId><artifactId>json-schema-validator</artifactId><version>2.0.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource><directory>src/main/resources</directory><filtering>true</filtering></resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>shade</goal></goals>
            <configuration>
              <outputFile>${project.build.directory}/triscan.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/versions/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>org.triscan.cli.Main</mainClass>
                  <manifestEntries>
                    <!-- Lets Kernels load the Vector API without the warning that the command-line flag prints. -->
                    <Add-Exports>java.base/jdk.internal.module</Add-Exports>
                    <!-- TwelveMonkeys refuses to register its readers without these. -->
                    <Implementation-Title>triscan</Implementation-Title>
                    <Implementation-Vendor>triscan</Implementation-Vendor>
                    <Implementation-Version>${project.version}</Implementation-Version>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration>
              <skipAssembly>${quick}</skipAssembly>
              <descriptors><descriptor>src/dist/assembly.xml</descriptor></descriptors>
              <finalName>triscan-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
