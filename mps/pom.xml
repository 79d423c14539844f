<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.qep</groupId>
    <artifactId>qep-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>qep-mps</artifactId>
  <description>Matrix product states and their sweeps, for the DMRG solver and for the pilot of VMC</description>

  <dependencies>
    <dependency>
      <groupId>io.qep</groupId>
      <artifactId>qep-numerics</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.qep</groupId>
      <artifactId>qep-models</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
