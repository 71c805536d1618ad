<?xml version="1.0" encoding="UTF-8"?>
<!-- Adds to Maven's CycloneDX list what a package holds beside Gantry's dependencies: WildFly's jars and PostgreSQL. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns="http://cyclonedx.org/schema/bom/1.6" xmlns:bom="http://cyclonedx.org/schema/bom/1.6" exclude-result-prefixes="bom">
  <xsl:output method="xml" encoding="UTF-8" indent="yes"/>
  <xsl:strip-space elements="*"/>

  <!-- The URI of WildFly's own list, which also names the modules that are left out. -->
  <xsl:param name="wildfly"/>
  <!-- The paths of the jars that are shipped. -->
  <xsl:param name="jars"/>
  <!-- Empty for a package without the bundled copy. -->
  <xsl:param name="linuxPostgres"/>
  <xsl:param name="macosPostgres"/>

  <xsl:template match="@*|node()">
    <xsl:copy>
      <xsl:apply-templates select="@*|node()"/>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="/bom:bom/bom:components">
    <xsl:copy>
      <xsl:apply-templates/>
      <xsl:apply-templates select="document($wildfly)//dependency" mode="wildfly"/>
      <xsl:if test="$linuxPostgres != ''">
        <xsl:call-template name="postgres">
          <xsl:with-param name="platform" select="'linux-amd64'"/>
        </xsl:call-template>
        <xsl:call-template name="postgres">
          <xsl:with-param name="platform" select="'linux-arm64v8'"/>
        </xsl:call-template>
        <xsl:call-template name="postgres">
          <xsl:with-param name="platform" select="'darwin-amd64'"/>
          <xsl:with-param name="version" select="$macosPostgres"/>
        </xsl:call-template>
      </xsl:if>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="dependency" mode="wildfly">
    <xsl:variable name="isShipped" select="contains($jars, concat('/', artifactId, '-', version)) or artifactId = 'jboss-modules'"/>
    <xsl:variable name="isRepeated" select="preceding-sibling::dependency[groupId = current()/groupId and artifactId = current()/artifactId and version = current()/version]"/>
    <xsl:if test="$isShipped and not($isRepeated)">
      <component type="library">
        <group><xsl:value-of select="groupId"/></group>
        <name><xsl:value-of select="artifactId"/></name>
        <version><xsl:value-of select="version"/></version>
        <description>Part of WildFly</description>
        <licenses>
          <xsl:for-each select="licenses/license">
            <license>
              <name><xsl:value-of select="name"/></name>
              <url><xsl:value-of select="url"/></url>
            </license>
          </xsl:for-each>
        </licenses>
        <purl><xsl:value-of select="concat('pkg:maven/', groupId, '/', artifactId, '@', version)"/></purl>
      </component>
    </xsl:if>
  </xsl:template>

  <xsl:template name="postgres">
    <xsl:param name="platform"/>
    <xsl:param name="version" select="$linuxPostgres"/>
    <component type="application">
      <group>io.zonky.test.postgres</group>
      <name>embedded-postgres-binaries-<xsl:value-of select="$platform"/></name>
      <version><xsl:value-of select="$version"/></version>
      <description>PostgreSQL, with its builder's copies of OpenSSL, ICU, libxml2 and other libraries, each under its own licence</description>
      <licenses>
        <license>
          <id>PostgreSQL</id>
          <url>https://www.postgresql.org/about/licence/</url>
        </license>
      </licenses>
      <purl><xsl:value-of select="concat('pkg:maven/io.zonky.test.postgres/embedded-postgres-binaries-', $platform, '@', $version)"/></purl>
    </component>
  </xsl:template>
</xsl:stylesheet>
