<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project, for check-installs. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>outside</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.qep</groupId>
      <artifactId>qep</artifactId>
      <version>0.1.0</version>
    </dependency>
  </dependencies>
</project>
