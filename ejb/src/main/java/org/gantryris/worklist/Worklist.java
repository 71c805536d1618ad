package org.gantryris.worklist;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Refusal;
import org.gantryris.order.StepExpiry;
import org.gantryris.order.StepViews;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Answers a query with one statement, straight from the tables. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Worklist {
    private static final String FROM = " from " + StepViews.TABLES + " where ";
    private static final Duration FEW_DAYS = Duration.ofDays(15);

    private final Sql sql;

    @Inject
    public Worklist(Sql sql) {
        this.sql = sql;
    }

    private record Rule(String exclusion, Fragment passes) {}

    /** By start. */
    public List<WorklistEntry> find(
            Site site, DicomPeer caller, List<Condition> conditions, Set<Field> fields, int offset, int limit) {
        Map<Field, Integer> columns = new LinkedHashMap<>();
        Stream.concat(Stream.of(Field.START, Field.PATIENT_KEY), fields.stream())
                .forEach(field -> columns.putIfAbsent(field, columns.size()));
        String select = columns.keySet().stream().map(Field::sql).collect(Collectors.joining(", ", "select ", FROM));
        Fragment query = passesAll(rules(
                        site,
                        caller,
                        caller.role() == DicomPeer.Role.ARCHIVE
                                        || !caller.options().finishedVisible().isZero()
                                ? conditions
                                : conditions.stream()
                                        .map(Worklist::amongOpenSteps)
                                        .toList()))
                .within(select, " order by s.start_at, s.id")
                .then("offset ? limit ?", offset, limit);
        Sql.Reader<WorklistEntry> entry = row -> new WorklistEntry(columns, row.result());
        return conditions.stream().anyMatch(Worklist::asksForFewDays)
                ? sql.listWithOnePlan(query, entry)
                : sql.list(query, entry);
    }

    /** Reading those days' steps is then a good plan, whatever the other keys are. */
    private static boolean asksForFewDays(Condition condition) {
        return condition.criterion() instanceof Criterion.Between range
                && range.field().equals(Field.START)
                && range.from() instanceof Instant from
                && range.to() instanceof Instant to
                && Duration.between(from, to).compareTo(FEW_DAYS) <= 0;
    }

    /** Every key and rule that keeps the step out of the answer to this query; none if it is in. */
    @AboutNobody // The words are those of the query and the rules.
    public List<String> exclusions(Site site, DicomPeer caller, List<Condition> conditions, long stepId) {
        List<Rule> rules = rules(site, caller, conditions);
        Fragment query = Fragment.join(", ", rules.stream().map(Rule::passes).toList())
                .within("select ", ", s.status" + FROM)
                .then("s.id = ?", stepId);
        List<String> exclusions = sql.first(query, row -> {
                    List<String> failed = new ArrayList<>();
                    for (int i = 0; i < rules.size(); i++) {
                        if (!row.result().getBoolean(i + 1)) {
                            failed.add(
                                    i == 0
                                            ? "The step is " + row.text("status")
                                                    + rules.get(i).exclusion()
                                            : rules.get(i).exclusion());
                        }
                    }
                    return failed;
                })
                .orElseThrow(() -> Refusal.unknown("unknown-step", "step %s", stepId));
        if (exclusions.isEmpty()) {
            Fragment earlier = passesAll(rules)
                    .within("select count(*)" + FROM, "")
                    .then("and (s.start_at, s.id) < (select start_at, id from scheduled_step where id = ?)", stepId);
            long before = sql.list(earlier, row -> row.number("count")).get(0);
            if (before >= caller.options().matchLimit()) {
                exclusions.add(before + " earlier steps match too, and the match limit of " + caller.aeTitle() + " is "
                        + caller.options().matchLimit());
            }
        }
        return exclusions;
    }

    private static Condition amongOpenSteps(Condition condition) {
        return condition.criterion() instanceof Criterion.Name name
                        && name.field().equals(Field.PATIENT_NAME)
                ? new Condition(condition.label(), new Criterion.Name(Field.NAME_OF_OPEN_STEP, name.pattern()))
                : condition;
    }

    private static Fragment passesAll(List<Rule> rules) {
        return Fragment.allOf(rules.stream().map(Rule::passes).toList());
    }

    private static Rule ofModality(Duration finishedVisible) {
        String open = "s.status in ('SCHEDULED', 'ARRIVED', 'STARTED')";
        String words = ", and a modality sees only scheduled, arrived and started steps";
        return finishedVisible.isZero()
                ? new Rule(words, Fragment.of(open))
                : new Rule(
                        words + ", and this one those that ended in the last " + finishedVisible.toHours() + " hours",
                        Fragment.of(
                                "(" + open
                                        + " or s.status in ('COMPLETED', 'DISCONTINUED') and s.cancelled_at is null and s.finished_at > now() - make_interval(hours => ?))",
                                (int) finishedVisible.toHours()));
    }

    /** The rule about the status comes first. */
    private static List<Rule> rules(Site site, DicomPeer caller, List<Condition> conditions) {
        List<Rule> rules = new ArrayList<>();
        rules.add(
                caller.role() == DicomPeer.Role.ARCHIVE
                        ? new Rule(
                                ", and an archive sees no step that is cancelled or awaits booking",
                                Fragment.of(
                                        "(s.status not in ('ORDERED', 'ON_HOLD', 'CANCELLED') and s.start_at is not null)"))
                        : ofModality(caller.options().finishedVisible()));
        rules.add(new Rule(
                "The step has expired: it was neither performed nor changed for "
                        + site.settings().stepExpiry().toDays() + " days after its start",
                StepExpiry.isOverdue(site).within("(s.status <> 'EXPIRED' and not ", ")")));
        if (caller.options().ownStationOnly()) {
            rules.add(new Rule(
                    caller.aeTitle() + " sees only its own steps, and this one is for another station",
                    new Criterion.Text(Field.STATIONS, List.of(caller.aeTitle()), false).sql()));
        }
        conditions.forEach(condition -> rules.add(new Rule(
                "The step does not match " + condition.label(),
                condition.criterion().sql())));
        return rules;
    }
}
