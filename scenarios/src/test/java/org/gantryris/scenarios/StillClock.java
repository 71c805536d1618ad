package org.gantryris.scenarios;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import javax.sql.DataSource;

/** Stands still until a test moves it, and takes the database's clock along. */
public final class StillClock extends Clock {
    private final DataSource database;
    private volatile Instant now = Instant.EPOCH;

    StillClock(DataSource database) {
        this.database = database;
    }

    public void set(Instant time) {
        now = time;
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("update clock.present set at = '" + time + "'");
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public void advance(Duration time) {
        set(now.plus(time));
    }

    @Override
    public Instant instant() {
        return now;
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return Clock.fixed(now, zone);
    }
}
