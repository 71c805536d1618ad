<?xml version="1.0" encoding="UTF-8"?>
<!-- Written anew at every start of Gantry: changes to the copy in the data folder are lost. -->
<server xmlns="urn:jboss:domain:community:20.0">
  <extensions>
    <extension module="org.jboss.as.connector"/>
    <extension module="org.jboss.as.ee"/>
    <extension module="org.jboss.as.ejb3"/>
    <extension module="org.jboss.as.jaxrs"/>
    <extension module="org.jboss.as.jpa"/>
    <extension module="org.jboss.as.jsf"/>
    <extension module="org.jboss.as.logging"/>
    <extension module="org.jboss.as.naming"/>
    <extension module="org.jboss.as.transactions"/>
    <extension module="org.jboss.as.weld"/>
    <extension module="org.wildfly.extension.bean-validation"/>
    <extension module="org.wildfly.extension.ee-security"/>
    <extension module="org.wildfly.extension.elytron"/>
    <extension module="org.wildfly.extension.io"/>
    <extension module="org.wildfly.extension.request-controller"/>
    <extension module="org.wildfly.extension.undertow"/>
  </extensions>
  <profile>
    <subsystem xmlns="urn:jboss:domain:logging:8.0">
      <console-handler name="LAUNCHER">
        <encoding value="UTF-8"/>
        <formatter>
          <pattern-formatter pattern="%s%n"/>
        </formatter>
      </console-handler>
      <!-- WFLYSRV0025 and WFLYSRV0026 end the boot, without and with errors. -->
      <console-handler name="BOOT">
        <filter-spec value="match(&quot;^WFLYSRV002[56]&quot;)"/>
        <formatter>
          <pattern-formatter pattern="boot %s%n"/>
        </formatter>
      </console-handler>
      <size-rotating-file-handler name="FILE" autoflush="true">
        <encoding value="UTF-8"/>
        <formatter>
          <pattern-formatter pattern="%d{yyyy-MM-dd HH:mm:ss,SSS} %-5p [%c] (%t) %X{request}%s%e%n"/>
        </formatter>
        <file relative-to="jboss.server.log.dir" path="server.log"/>
        <rotate-size value="20m"/>
        <max-backup-index value="10"/>
        <append value="true"/>
      </size-rotating-file-handler>
      <!-- Never to the file: the first administrator's password passes through this logger. -->
      <logger category="gantry.launcher" use-parent-handlers="false">
        <level name="INFO"/>
        <handlers>
          <handler name="LAUNCHER"/>
        </handlers>
      </logger>
      <logger category="org.jboss.as">
        <level name="INFO"/>
        <handlers>
          <handler name="BOOT"/>
        </handlers>
      </logger>
      <!-- It would warn that there are no typed message structures, which Gantry does not use. -->
      <logger category="ca.uhn.hl7v2">
        <level name="ERROR"/>
      </logger>
      <!-- Its warnings about a resource would quote patients' data. -->
      <logger category="ca.uhn.fhir">
        <level name="ERROR"/>
      </logger>
      <!-- A chore that falls due while the server stops is no error. Node logs the real failures itself. -->
      <logger category="org.jboss.as.ee">
        <level name="INFO"/>
        <filter-spec value="not(match(&quot;^WFLYEE0110.* org.gantryris.node.Node&quot;))"/>
      </logger>
      <logger category="com.arjuna">
        <level name="WARN"/>
      </logger>
      <!-- It would warn at every start that there is no clustering. -->
      <logger category="org.wildfly.clustering.web.undertow">
        <level name="ERROR"/>
      </logger>
      <logger category="org.gantryris">
        <level name="${gantry.logLevel:INFO}"/>
      </logger>
      <root-logger>
        <level name="INFO"/>
        <handlers>
          <handler name="FILE"/>
        </handlers>
      </root-logger>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:bean-validation:1.0"/>
    <subsystem xmlns="urn:jboss:domain:datasources:7.2">
      <datasources>
        <datasource jndi-name="java:jboss/datasources/Gantry" pool-name="Gantry" jta="true" use-ccm="false">
          <connection-url>${env.GANTRY_DB_URL}</connection-url>
          <!-- Defaults: a parameter in the URL wins. -->
          <connection-property name="ApplicationName">Gantry</connection-property>
          <connection-property name="connectTimeout">3</connection-property>
          <connection-property name="loginTimeout">5</connection-property>
          <connection-property name="socketTimeout">60</connection-property>
          <connection-property name="tcpKeepAlive">true</connection-property>
          <!-- The detail of an error quotes the row, which may name a patient. -->
          <connection-property name="logServerErrorDetail">false</connection-property>
          <!-- No answer of the database can take the heap. The largest HL7 message fits, written as hexadecimal digits. -->
          <connection-property name="maxResultBuffer">36M</connection-property>
          <driver>postgresql</driver>
          <new-connection-sql>set lock_timeout = '15s'; set statement_timeout = '50s'; set idle_in_transaction_session_timeout = '60s'</new-connection-sql>
          <pool>
            <min-pool-size>2</min-pool-size>
            <max-pool-size>30</max-pool-size>
            <prefill>true</prefill>
            <flush-strategy>IdleConnections</flush-strategy>
          </pool>
          <security user-name="${env.GANTRY_DB_USER}" password="${env.GANTRY_DB_PASSWORD:}"/>
          <validation>
            <valid-connection-checker class-name="org.jboss.jca.adapters.jdbc.extensions.novendor.JDBC4ValidConnectionChecker">
              <config-property name="pingTimeOut">3</config-property>
            </valid-connection-checker>
            <validate-on-match>false</validate-on-match>
            <background-validation>true</background-validation>
            <!-- The sorter misses a connection that PostgreSQL ends on purpose, which fails requests until this finds it. -->
            <background-validation-millis>1000</background-validation-millis>
            <exception-sorter class-name="org.jboss.jca.adapters.jdbc.extensions.postgres.PostgreSQLExceptionSorter"/>
          </validation>
          <timeout>
            <blocking-timeout-millis>5000</blocking-timeout-millis>
            <idle-timeout-minutes>10</idle-timeout-minutes>
          </timeout>
          <statement>
            <prepared-statement-cache-size>256</prepared-statement-cache-size>
          </statement>
        </datasource>
        <drivers>
          <driver name="postgresql" module="org.postgresql.jdbc">
            <driver-class>org.postgresql.Driver</driver-class>
          </driver>
        </drivers>
      </datasources>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:ee:6.0">
      <spec-descriptor-property-replacement>false</spec-descriptor-property-replacement>
      <concurrent>
        <context-services>
          <context-service name="default" jndi-name="java:jboss/ee/concurrency/context/default"/>
        </context-services>
        <managed-thread-factories>
          <managed-thread-factory name="default" jndi-name="java:jboss/ee/concurrency/factory/default" context-service="default"/>
        </managed-thread-factories>
        <managed-executor-services>
          <managed-executor-service name="default" jndi-name="java:jboss/ee/concurrency/executor/default" context-service="default" core-threads="4" max-threads="4" queue-length="1024" hung-task-threshold="60000"/>
          <managed-executor-service name="dicom" jndi-name="java:jboss/ee/concurrency/executor/dicom" context-service="default" core-threads="8" max-threads="8" queue-length="1024" hung-task-threshold="60000"/>
          <managed-executor-service name="hl7" jndi-name="java:jboss/ee/concurrency/executor/hl7" context-service="default" core-threads="8" max-threads="8" queue-length="1024" hung-task-threshold="60000"/>
        </managed-executor-services>
        <managed-scheduled-executor-services>
          <managed-scheduled-executor-service name="default" jndi-name="java:jboss/ee/concurrency/scheduler/default" context-service="default" core-threads="6" hung-task-threshold="60000"/>
        </managed-scheduled-executor-services>
      </concurrent>
      <default-bindings context-service="java:jboss/ee/concurrency/context/default" datasource="java:jboss/datasources/Gantry" managed-executor-service="java:jboss/ee/concurrency/executor/default" managed-scheduled-executor-service="java:jboss/ee/concurrency/scheduler/default" managed-thread-factory="java:jboss/ee/concurrency/factory/default"/>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:ee-security:1.0"/>
    <subsystem xmlns="urn:jboss:domain:ejb3:10.0">
      <session-bean>
        <!-- More instances than there are threads, so that no call waits for one. -->
        <stateless>
          <bean-instance-pool-ref pool-name="stateless"/>
        </stateless>
        <stateful default-access-timeout="5000" cache-ref="simple" passivation-disabled-cache-ref="simple"/>
        <singleton default-access-timeout="5000"/>
      </session-bean>
      <pools>
        <bean-instance-pools>
          <strict-max-pool name="stateless" max-pool-size="256" instance-acquisition-timeout="10" instance-acquisition-timeout-unit="SECONDS"/>
        </bean-instance-pools>
      </pools>
      <caches>
        <simple-cache name="simple"/>
      </caches>
      <async thread-pool-name="default"/>
      <!-- The store is emptied at every start: all state is in PostgreSQL, so timers are not persistent. -->
      <timer-service thread-pool-name="default" default-data-store="default">
        <data-stores>
          <file-data-store name="default" path="timers" relative-to="jboss.server.data.dir"/>
        </data-stores>
      </timer-service>
      <thread-pools>
        <thread-pool name="default">
          <max-threads count="4"/>
          <keepalive-time time="60" unit="seconds"/>
        </thread-pool>
      </thread-pools>
      <default-security-domain value="other"/>
      <application-security-domains>
        <application-security-domain name="other" security-domain="Gantry"/>
      </application-security-domains>
      <default-missing-method-permissions-deny-access value="false"/>
      <log-system-exceptions value="true"/>
    </subsystem>
    <subsystem xmlns="urn:wildfly:elytron:community:18.0" final-providers="elytron">
      <providers>
        <provider-loader name="elytron" module="org.wildfly.security.elytron"/>
      </providers>
      <!-- The application's authentication mechanism makes the identities; the realm has no credentials. -->
      <security-domains>
        <security-domain name="Gantry" default-realm="local" permission-mapper="login">
          <realm name="local"/>
        </security-domain>
      </security-domains>
      <security-realms>
        <identity-realm name="local" identity="$local"/>
      </security-realms>
      <mappers>
        <simple-permission-mapper name="login" mapping-mode="first">
          <permission-mapping>
            <principal name="anonymous"/>
          </permission-mapping>
          <permission-mapping match-all="true">
            <permission-set name="login"/>
          </permission-mapping>
        </simple-permission-mapper>
      </mappers>
      <permission-sets>
        <permission-set name="login">
          <permission class-name="org.wildfly.security.auth.permission.LoginPermission"/>
        </permission-set>
      </permission-sets>
      <policy name="jacc">
        <jacc-policy/>
      </policy>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:io:4.0" default-worker="default">
      <worker name="default" io-threads="2" task-max-threads="32"/>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:jaxrs:5.0"/>
    <subsystem xmlns="urn:jboss:domain:jca:6.0">
      <archive-validation enabled="false"/>
      <bean-validation enabled="false"/>
      <default-workmanager>
        <short-running-threads>
          <core-threads count="2"/>
          <queue-length count="50"/>
          <max-threads count="2"/>
          <keepalive-time time="10" unit="seconds"/>
        </short-running-threads>
      </default-workmanager>
      <cached-connection-manager/>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:jpa:1.1">
      <jpa default-extended-persistence-inheritance="DEEP"/>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:jsf:1.1"/>
    <subsystem xmlns="urn:jboss:domain:naming:2.0"/>
    <!-- Lets a stop wait for work in flight. Without it, a full executor also fails with the wrong exception. -->
    <subsystem xmlns="urn:jboss:domain:request-controller:1.0"/>
    <subsystem xmlns="urn:jboss:domain:transactions:6.0">
      <core-environment node-identifier="gantry">
        <process-id>
          <uuid/>
        </process-id>
      </core-environment>
      <recovery-environment socket-binding="unused-recovery" status-socket-binding="unused-status"/>
      <object-store path="transactions" relative-to="jboss.server.data.dir"/>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:undertow:community:14.0" default-virtual-host="default-host" default-servlet-container="default" default-server="default-server" default-security-domain="other">
      <byte-buffer-pool name="default"/>
      <buffer-cache name="default"/>
      <server name="default-server">
        <!-- The limits keep all connections together well within the heap. -->
        <http-listener name="default" socket-binding="http" max-connections="4000" max-header-size="16384"
            max-post-size="10485760" request-parse-timeout="20000" no-request-timeout="60000" read-timeout="90000"
            write-timeout="90000"/>
        <!-- Until the application is deployed, the answer is "unavailable" and not "not found". -->
        <host name="default-host" alias="localhost" default-response-code="503" queue-requests-on-start="false">
          <filter-ref name="secure-cookies"/>
          <filter-ref name="forms" priority="1"/>
          <filter-ref name="bodies" priority="2"/>
        </host>
      </server>
      <servlet-container name="default" default-encoding="UTF-8" stack-trace-on-error="none">
        <jsp-config x-powered-by="false" display-source-fragment="false"/>
        <websockets/>
      </servlet-container>
      <filters>
        <!-- Only the last forwarded address is the trusted proxy's word; the client may have made up those before it. -->
        <expression-filter name="secure-cookies" expression="regex(pattern='^(${gantry.trustedProxies:none})$', value='%a') -> {
            regex(pattern='([0-9A-Fa-f.:]+)[^0-9A-Fa-f.:]*$', value='%{i,X-Forwarded-For}')
            -> set(attribute='%{i,X-Forwarded-For}', value='$1'); proxy-peer-address }; secure-cookie"/>
        <!-- The patterns mean 2 MB and 30 KB or more: Undertow's request-larger-than reads the response's length. -->
        <!-- A form is parsed in memory, at several times its size, and the login page takes one from anybody. -->
        <expression-filter name="forms" expression="regex(pattern='(?i)form-urlencoded', value='%{i,Content-Type}')
            and (regex(pattern='[2-9][0-9]{6}|[1-9][0-9]{7}', value='%{i,Content-Length}')
            or exists(%{i,Transfer-Encoding})) -> response-code(413)"/>
        <!-- Slow senders must not take up the workers: a small body is read before one is taken, and large ones queue.
             An open connection keeps its last request in memory, so it ends after a large one. -->
        <expression-filter name="bodies" expression="regex(pattern='[3-9][0-9]{4}|[1-9][0-9]{5}', value='%{i,Content-Length}')
            or exists(%{i,Transfer-Encoding})
            or exists(%{i,Expect}) -> { set(attribute='%{o,Connection}', value='close'); request-limit(3) }
            else { buffer-request(2) }"/>
      </filters>
      <application-security-domains>
        <application-security-domain name="other" security-domain="Gantry" integrated-jaspi="false"/>
      </application-security-domains>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:weld:5.0"/>
  </profile>
  <interfaces>
    <interface name="public">
      <inet-address value="${gantry.bind}"/>
    </interface>
  </interfaces>
  <socket-binding-group name="sockets" default-interface="public" port-offset="${gantry.portOffset}">
    <socket-binding name="http" port="8080"/>
    <!-- The transactions subsystem demands these two, and opens neither. -->
    <socket-binding name="unused-recovery" port="4712"/>
    <socket-binding name="unused-status" port="4713"/>
  </socket-binding-group>
  <deployments>
    <deployment name="gantry.ear" runtime-name="gantry.ear">
      <fs-exploded path="../app/gantry.ear" relative-to="jboss.home.dir"/>
    </deployment>
  </deployments>
</server>
