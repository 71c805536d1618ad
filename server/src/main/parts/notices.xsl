<?xml version="1.0" encoding="UTF-8"?>
<!-- The parts list as text for people. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:bom="http://cyclonedx.org/schema/bom/1.6">
  <xsl:output method="text" encoding="UTF-8"/>

  <xsl:template match="/">
    <xsl:text>This package holds the following work of others, unchanged, each under the licence that is named.
Each jar keeps its makers' own notices. The texts of most of the licences are in wildfly/docs/licenses.
</xsl:text>
    <xsl:for-each select="bom:bom/bom:components/bom:component[bom:group != 'org.gantryris']">
      <xsl:sort select="concat(bom:group, ':', bom:name)"/>
      <xsl:value-of select="concat('&#10;', bom:group, ':', bom:name, ' ', bom:version, '&#10;')"/>
      <xsl:if test="@type = 'application'">
        <xsl:value-of select="concat('  ', bom:description, '&#10;')"/>
      </xsl:if>
      <xsl:for-each select="bom:licenses/*">
        <xsl:value-of select="concat('  ', normalize-space(concat(self::bom:expression, bom:id, bom:name, ' ', bom:url)), '&#10;')"/>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
