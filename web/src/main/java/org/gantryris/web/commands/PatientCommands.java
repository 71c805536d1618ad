package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Page;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.patient.Allergy;
import org.gantryris.patient.Duplicates;
import org.gantryris.patient.Observation;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.patient.Registration;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Comparison;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** Registering, editing and merging patients. */
@ApplicationScoped
public class PatientCommands implements Commands {
    private static final List<Detail> AT_REGISTRATION = List.of(
            Detail.PHONES,
            Detail.EMAIL,
            Detail.ADDRESS,
            Detail.ALLERGIES,
            Detail.ALERTS,
            Detail.PREGNANCY,
            Detail.SPECIAL_NEEDS);
    private static final List<Detail> LATER = List.of(
            Detail.WEIGHT_KG,
            Detail.HEIGHT_M,
            Detail.CONFIDENTIALITY,
            Detail.LAST_MENSTRUAL_DATE,
            Detail.SMOKING,
            Detail.OCCUPATION,
            Detail.BIRTH_NAME,
            Detail.RECORD_LOCATOR,
            Detail.PATIENT_HISTORY,
            Detail.PATIENT_COMMENTS);

    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private PatientViews patients;

    @Inject
    private Registration registration;

    @Inject
    private Duplicates duplicates;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "register",
                target -> register(),
                "edit-patient",
                target -> edit(patients.get(target.id())),
                "merge",
                target -> findDuplicate(patients.get(target.id()), ""),
                "allergy",
                target -> addAllergy(patients.get(target.id())),
                "decide-duplicate",
                target -> decide(patients.get(target.id()), patients.get(Long.parseLong(target.value()))));
    }

    private static void askPerson(Form form, String name, @Nullable LocalDate born, @Nullable String sex) {
        form.ask("name", "Family name", "text", PersonNames.part(name, 0)).width(4);
        form.ask("given", "Given name", "text", PersonNames.part(name, 1)).width(4);
        form.ask("middle", "Middle name", "text", PersonNames.part(name, 2)).width(4);
        form.ask("birthDate", "Birth date", "date", born).width(4);
        form.ask("sex", "Sex", "choice", sex)
                .width(4)
                .option("", "")
                .option("F", "Female")
                .option("M", "Male")
                .option("O", "Other");
    }

    /** A name that was not touched keeps its titles and its other writings. */
    private static Registration.Person person(Form form, String stored, Details details) {
        String name = PersonNames.of(
                form.value("name"),
                form.value("given"),
                form.value("middle"),
                PersonNames.part(stored, 3),
                PersonNames.part(stored, 4));
        boolean untouched =
                IntStream.range(0, 3).allMatch(i -> PersonNames.part(name, i).equals(PersonNames.part(stored, i)));
        return new Registration.Person(
                untouched ? stored : name,
                form.value("birthDate").isEmpty() ? null : form.date("birthDate"),
                form.value("sex").isEmpty() ? null : form.value("sex"),
                details);
    }

    private void register() {
        Form form = new Form("Register a patient", "");
        askPerson(form, "", null, null);
        form.ask(IdentifierKind.PATIENT_ID.name(), "Patient ID", "text", "")
                .width(4)
                .hint("Empty: a new one");
        DetailInputs details = new DetailInputs(form, show, AT_REGISTRATION, Details.NONE);
        Runnable save = () -> open(registration.register(
                form.value(IdentifierKind.PATIENT_ID.name()), person(form, "", details.changes())));
        dialog.open(form.onSubmit("Register", () -> {
            Registration.Person person = person(form, "", details.changes());
            List<PatientView> similar = patients.similar(person.name(), person.birthDate());
            if (similar.isEmpty()) {
                save.run();
                return;
            }
            Form warning = new Form("Is this patient already registered?", PersonNames.display(person.name()))
                    .warn(List.of("These patients are much alike; choose one to open it"));
            similar.forEach(other -> warning.offer(other.displayName(), show.identity(other), () -> open(other.id())));
            dialog.open(warning.aside("Back", () -> dialog.open(form)).onSubmit("Register as a new patient", save));
        }));
    }

    private static void open(long patientId) {
        Address.go("/patient.xhtml?id=" + patientId);
    }

    private void edit(PatientView patient) {
        Form form = new Form("Edit patient", show.person(patient));
        askPerson(form, patient.name(), patient.birthDate(), patient.sex());
        DetailInputs details = new DetailInputs(
                form,
                show,
                Stream.concat(AT_REGISTRATION.stream(), LATER.stream()).toList(),
                patient.details());
        form.ask("reason", "Reason, if an allergy or alert is removed", "text", "")
                .width(12);
        dialog.open(form.onSubmit("Save", () -> {
            List<String> removed = Observation.removedWarnings(patient.details(), details.changes());
            if (!removed.isEmpty() && form.value("reason").isEmpty()) {
                throw new Refusal(
                        Refusal.Reason.MISSING,
                        "reason",
                        "reason-missing",
                        "Say why you remove %s",
                        String.join(", ", removed));
            }
            registration.edit(
                    patient.id(),
                    patient.version(),
                    person(form, patient.name(), details.changes()),
                    form.value("reason"));
        }));
    }

    private void addAllergy(PatientView patient) {
        Form form = new Form("Add an allergy", show.person(patient))
                .say("To say more about a known allergy, give its name again.");
        form.ask("allergen", "Allergic to", "text", "").width(4);
        Input severity = form.ask("severity", "Severity", "choice", "").width(4).option("", "Not known");
        Arrays.stream(Allergy.Severity.values()).forEach(each -> severity.option(each.name(), show.word(each)));
        form.ask("reaction", "Reaction", "text", "").width(4);
        dialog.open(form.onSubmit(
                "Add",
                () -> registration.recordAllergy(
                        patient.id(),
                        new Allergy(
                                form.value("allergen"),
                                form.value("severity").isEmpty()
                                        ? null
                                        : Allergy.Severity.valueOf(form.value("severity")),
                                form.value("reaction")))));
    }

    private void findDuplicate(PatientView survivor, String text) {
        Form form = new Form("Merge a duplicate into this patient", show.person(survivor));
        form.ask("text", "Name, ID or birth date of the duplicate", "text", text)
                .width(12);
        (text.isEmpty()
                        ? patients.similar(survivor.name(), survivor.birthDate())
                        : patients.search(text, Page.first(10)))
                .stream()
                        .filter(other -> other.id() != survivor.id())
                        .forEach(other -> form.offer(
                                other.displayName(), show.identity(other), () -> confirmMerge(other, survivor)));
        dialog.open(form.say(form.getChoices().isEmpty() && !text.isEmpty() ? "No other patient fits." : "")
                .onSubmit("Search", () -> findDuplicate(survivor, form.value("text"))));
    }

    private void confirmMerge(PatientView retired, PatientView survivor) {
        dialog.open(new Form("Merge these two patients?", "Stays: " + show.person(survivor))
                .show(Comparison.of(
                        Comparison.Person.of("Stays", survivor), Comparison.Person.of("Is retired", retired)))
                .warn(List.of("All exams and visits move, and the archives are told"))
                .onSubmit("Merge", () -> registration.merge(retired.id(), survivor.id())));
    }

    private void decide(PatientView newer, PatientView older) {
        dialog.open(new Form("Are they one person?", "")
                .show(Comparison.of(
                                Comparison.Person.of("Older record", older),
                                Comparison.Person.of("Newer record", newer))
                        .and("Phone", show.phone(older), show.phone(newer))
                        .and(
                                "Address",
                                older.details().text(Detail.ADDRESS),
                                newer.details().text(Detail.ADDRESS)))
                .offer(
                        "Yes, keep the older",
                        "ID " + older.identifier().value() + " stays",
                        () -> confirmMerge(newer, older))
                .offer(
                        "Yes, keep the newer",
                        "ID " + newer.identifier().value() + " stays",
                        () -> confirmMerge(older, newer))
                .offer(
                        "No, two people",
                        "They leave this list",
                        () -> duplicates.markDistinct(newer.id(), older.id())));
    }
}
