<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.qep</groupId>
    <artifactId>qep-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>qep-reference</artifactId>
  <description>The solvers that check variational Monte Carlo</description>

  <properties>
    <qep.modules>jdk.incubator.vector</qep.modules>
    <qep.failOnWarning>false</qep.failOnWarning>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.qep</groupId>
      <artifactId>qep-samplers</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.qep</groupId>
      <artifactId>qep-mps</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.qep</groupId>
      <artifactId>qep-models</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
