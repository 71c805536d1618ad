package org.gantryris.access;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPURL;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchResultEntry;
import com.unboundid.ldap.sdk.SearchScope;
import com.unboundid.ldap.sdk.extensions.StartTLSExtendedRequest;
import com.unboundid.util.ssl.HostNameSSLSocketVerifier;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.gantryris.common.Refusal;
import org.gantryris.tls.NodeTls;

/** The hospital's LDAP directory or Active Directory: finds a user, and lets it judge their password. */
@ApplicationScoped
public class Directory {
    private static final Logger LOG = Logger.getLogger(Directory.class.getName());
    private static final int TIMEOUT_MILLIS = 4000;
    private static final String USER_FILTER = "(|(uid={0})(sAMAccountName={0})(userPrincipalName={0}))";

    /** Has Active Directory follow groups within groups. Other servers find nothing by it. */
    private static final String IN_CHAIN = "1.2.840.113556.1.4.1941";

    private final NodeTls tls;

    @Inject
    public Directory(NodeTls tls) {
        this.tls = tls;
    }

    /** The key stays when the user is renamed or moved. */
    record Member(String key, Account account) {}

    static boolean isSetUp() {
        return !setting("URL", "").isEmpty();
    }

    private static String setting(String name, String otherwise) {
        String value = System.getenv("GANTRY_LDAP_" + name);
        return value == null || value.isBlank() ? otherwise : value;
    }

    /** Empty if the name or the password is wrong. The servers are asked in turn until one answers. */
    Optional<Member> logIn(String name, String password) {
        // A bind without a password succeeds as anonymous.
        if (name.isBlank() || password.isEmpty()) {
            return Optional.empty();
        }
        for (String url : setting("URL", "").strip().split(" +", -1)) {
            try (LDAPConnection connection = connect(new LDAPURL(url))) {
                return logIn(connection, name, password);
            } catch (LDAPException e) {
                LOG.warning("The directory " + url + " cannot be used: "
                        + e.getResultCode().getName() + reason(e));
            }
        }
        throw new Refusal(
                Refusal.Reason.UNAVAILABLE,
                "",
                "directory-unavailable",
                "The hospital's directory cannot be asked; Gantry's log has the reason");
    }

    /** The text of a failed search would quote what was typed as a name, which may have been a password. */
    private static String reason(LDAPException failure) {
        if (failure.getResultCode().equals(ResultCode.INVALID_CREDENTIALS)) {
            return "; check GANTRY_LDAP_BIND_DN and GANTRY_LDAP_BIND_PASSWORD";
        }
        if (failure.getResultCode().equals(ResultCode.NO_SUCH_OBJECT)) {
            return "; check GANTRY_LDAP_BASE, and that Gantry may search it";
        }
        return failure instanceof com.unboundid.ldap.sdk.LDAPSearchException ? "" : "; " + failure.getMessage();
    }

    private LDAPConnection connect(LDAPURL url) throws LDAPException {
        LDAPConnectionOptions options = new LDAPConnectionOptions();
        options.setConnectTimeoutMillis(TIMEOUT_MILLIS);
        options.setResponseTimeoutMillis(TIMEOUT_MILLIS);
        options.setUseSynchronousMode(true);
        options.setSSLSocketVerifier(new HostNameSSLSocketVerifier(true));
        SSLContext context = tls.credentials().context();
        if (url.getScheme().equals("ldaps")) {
            return new LDAPConnection(context.getSocketFactory(), options, url.getHost(), url.getPort());
        }
        LDAPConnection connection = new LDAPConnection(options, url.getHost(), url.getPort());
        try {
            if (!setting("PLAIN", "").equals("true")) {
                startTls(connection, context);
            }
            return connection;
        } catch (LDAPException e) {
            connection.close();
            throw e;
        }
    }

    private static void startTls(LDAPConnection connection, SSLContext context) throws LDAPException {
        ResultCode result = connection
                .processExtendedOperation(new StartTLSExtendedRequest(context))
                .getResultCode();
        if (!result.equals(ResultCode.SUCCESS)) {
            throw new LDAPException(result, "it refuses StartTLS");
        }
    }

    private static Optional<Member> logIn(LDAPConnection connection, String name, String password)
            throws LDAPException {
        if (!setting("BIND_DN", "").isEmpty()) {
            connection.bind(setting("BIND_DN", ""), setting("BIND_PASSWORD", ""));
        }
        List<SearchResultEntry> found = connection
                .search(
                        setting("BASE", ""),
                        SearchScope.SUB,
                        Filter.create(setting("USER_FILTER", USER_FILTER).replace("{0}", Filter.encodeValue(name))),
                        "uid",
                        "sAMAccountName",
                        "sn",
                        "givenName",
                        "cn",
                        "memberOf",
                        "entryUUID",
                        "objectGUID")
                .getSearchEntries();
        if (found.size() != 1) {
            return Optional.empty();
        }
        SearchResultEntry user = found.get(0);
        // Before the user's own bind, which may lose the right to read them.
        List<String> groups = groups(connection, user);
        try {
            connection.bind(user.getDN(), password);
        } catch (LDAPException e) {
            if (e.getResultCode().isConnectionUsable()) {
                return Optional.empty();
            }
            throw e;
        }
        String login = first(user, "sAMAccountName", "uid").orElse(name);
        return Optional.of(new Member(
                key(user), new Account(login, fullName(user), new Groups(System.getenv()).roles(groups), false, true)));
    }

    /** Each by its distinguished name, and by its own. */
    private static List<String> groups(LDAPConnection connection, SearchResultEntry user) throws LDAPException {
        List<String> distinguished =
                new ArrayList<>(List.of(requireNonNullElse(user.getAttributeValues("memberOf"), new String[0])));
        Filter hasUser = Filter.createORFilter(
                Filter.createEqualityFilter("member", user.getDN()),
                Filter.createEqualityFilter("uniqueMember", user.getDN()),
                Filter.createEqualityFilter("memberUid", first(user, "uid").orElse(user.getDN())),
                Filter.createExtensibleMatchFilter("member", IN_CHAIN, false, user.getDN()));
        connection
                .search(setting("GROUP_BASE", setting("BASE", "")), SearchScope.SUB, hasUser, "1.1")
                .getSearchEntries()
                .forEach(group -> distinguished.add(group.getDN()));
        List<String> names = new ArrayList<>();
        for (String group : distinguished) {
            DN parsed = new DN(group);
            names.add(parsed.toMinimallyEncodedString());
            names.add(requireNonNull(parsed.getRDN()).getAttributeValues()[0]);
        }
        return names;
    }

    private static String key(SearchResultEntry user) {
        byte[] guid = user.getAttributeValueBytes("objectGUID");
        return "LDAP "
                + (guid != null
                        ? HexFormat.of().formatHex(guid)
                        : first(user, "entryUUID").orElse(user.getDN().toLowerCase(Locale.ROOT)));
    }

    private static String fullName(SearchResultEntry user) {
        return first(user, "givenName")
                .flatMap(given -> first(user, "sn").map(family -> family + ", " + given))
                .or(() -> first(user, "cn"))
                .orElse("");
    }

    private static Optional<String> first(SearchResultEntry entry, String... attributes) {
        return Stream.of(attributes)
                .flatMap(attribute -> Stream.ofNullable(entry.getAttributeValue(attribute)))
                .findFirst();
    }
}
