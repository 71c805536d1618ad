package org.gantryris.server.platform;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import javax.sql.DataSource;
import org.postgresql.Driver;
import org.postgresql.ds.PGSimpleDataSource;

/** How to log in to a PostgreSQL database, embedded or external. The password may be empty. */
public record Database(String url, String user, String password) {

    public Connection connect() throws SQLException {
        return dataSource().getConnection();
    }

    /** Unpooled connections. As in the server's pool, a parameter in the URL wins over what is set here. */
    public DataSource dataSource() {
        var source = new PGSimpleDataSource();
        source.setUser(user);
        if (!password.isEmpty()) {
            source.setPassword(password);
        }
        source.setConnectTimeout(3);
        source.setLoginTimeout(10);
        source.setURL(url);
        return source;
    }

    public boolean hasValidUrl() {
        return Driver.parseURL(url, new Properties()) != null;
    }

    /** The URL without its parameters, which may hold a password. */
    @Override
    public String toString() {
        return url.replaceFirst("(?s)\\?.*", "").replaceFirst("//.*@", "//");
    }
}
