<tls>
  <key-stores>
    <key-store name="web">
      <credential-reference clear-text="%1$s"/>
      <implementation type="PKCS12"/>
      <file required="true" path="../secrets/web.p12" relative-to="jboss.server.base.dir"/>
    </key-store>
  </key-stores>
  <key-managers>
    <key-manager name="web" key-store="web">
      <credential-reference clear-text="%1$s"/>
    </key-manager>
  </key-managers>
  <trust-managers>
    <trust-manager name="web" key-store="web"/>
  </trust-managers>
  <server-ssl-contexts>
    <server-ssl-context name="web" key-manager="web" trust-manager="web" protocols="%2$s" cipher-suite-filter="%3$s"
        cipher-suite-names="%4$s" need-client-auth="%5$s" maximum-session-cache-size="1000"/>
  </server-ssl-contexts>
</tls>
