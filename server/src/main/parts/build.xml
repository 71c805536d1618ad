<?xml version="1.0" encoding="UTF-8"?>
<!-- Writes each package's parts list and notices. Offline, Maven makes no list, and so the packages get none. -->
<project default="parts">
  <target name="parts">
    <pathconvert property="jars" dirsep="/">
      <fileset dir="${runtime}/wildfly" includes="**/*.jar"/>
    </pathconvert>
    <makeurl property="wildfly" file="${runtime}/wildfly/docs/licenses/licenses.xml"/>
    <parts package="archive" linux="${postgresql.linux.version}"/>
    <parts package="deb" linux=""/>
  </target>

  <macrodef name="parts">
    <attribute name="package"/>
    <attribute name="linux"/>
    <sequential>
      <mkdir dir="${parts}/@{package}"/>
      <xslt basedir="${bom}" includes="bom.xml" destdir="${parts}/@{package}" style="parts.xsl" force="true">
        <mergemapper to="parts.cdx.xml"/>
        <param name="wildfly" expression="${wildfly}"/>
        <param name="jars" expression="${jars}"/>
        <param name="linuxPostgres" expression="@{linux}"/>
        <param name="macosPostgres" expression="${postgresql.macos.version}"/>
      </xslt>
      <xslt basedir="${parts}/@{package}" includes="parts.cdx.xml" destdir="${parts}/@{package}" style="notices.xsl" force="true">
        <mergemapper to="THIRD-PARTY-NOTICES.txt"/>
      </xslt>
    </sequential>
  </macrodef>
</project>
