package org.gantryris.demo;

import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.patient.PatientFacts;
import org.gantryris.site.Site;

/** Made-up patients: the same number always gives the same one. */
final class DemoPeople {
    private static final List<String> FAMILY_NAMES = List.of(
            "Abara",
            "Bergström",
            "Castellan",
            "Dubreuil",
            "Eklund",
            "Farrow",
            "Grünwald",
            "Halloran",
            "Ibarra",
            "Jansky",
            "Kowalczyk",
            "Lindqvist",
            "Marchetti",
            "Núñez",
            "Okonkwo",
            "Pellerin",
            "Quill",
            "Rautio",
            "Saltonstall",
            "Tanabe",
            "Underhill",
            "Varga",
            "Weißmann",
            "Yilmaz",
            "Zielke",
            "Ashdown",
            "Brandvold",
            "Corrigan",
            "Devereux");
    private static final List<String> WOMEN =
            List.of("Ada", "Beatriz", "Chloé", "Dagny", "Elif", "Freya", "Greta", "Hana", "Imke", "Jolanta", "Keiko");
    private static final List<String> MEN =
            List.of("Anders", "Bruno", "Caleb", "Dario", "Emeka", "Farid", "Gustav", "Henri", "Ivo", "Jörg", "Kenji");

    private final Site site;

    DemoPeople(Site site) {
        this.site = site;
    }

    PatientFacts patient(int number) {
        Random random = new Random(number * 7919L);
        boolean woman = number % 2 == 0;
        List<String> givenNames = woman ? WOMEN : MEN;
        LocalDate born = LocalDate.of(1938, 1, 1).plusDays(random.nextInt(68 * 365));
        Details details = Details.builder()
                .text(Detail.WEIGHT_KG, String.valueOf((woman ? 52 : 66) + random.nextInt(36)))
                .text(Detail.HEIGHT_M, "1." + ((woman ? 55 : 66) + random.nextInt(24)))
                .text(Detail.ADDRESS, (1 + random.nextInt(90)) + " Example Street, Sampleton")
                .text(Detail.PHONES, "555-01" + (10 + number % 90))
                .text(Detail.EMAIL, number % 3 == 0 ? "d" + (10_001 + number) + "@patients.example" : null)
                .text(
                        Detail.ALLERGIES,
                        number % 17 == 3 ? "Iodinated contrast" : number % 13 == 5 ? "Penicillin" : null)
                .text(Detail.ALERTS, number % 19 == 7 ? "Pacemaker" : null)
                .text(Detail.SPECIAL_NEEDS, number % 23 == 9 ? "Wheelchair" : null)
                .text(Detail.PREGNANCY, woman && born.getYear() > 1990 && number % 6 == 0 ? "3" : null)
                .build();
        return new PatientFacts(
                new Identifier("D" + (10_001 + number), site.settings().patientIdIssuer()),
                Change.to(PersonNames.of(
                        FAMILY_NAMES.get(number % FAMILY_NAMES.size()),
                        givenNames.get(number / 2 % givenNames.size()))),
                Change.to(born),
                Change.to(woman ? "F" : "M"),
                details);
    }

    Details referral(int number) {
        boolean inpatient = number % 5 == 0;
        return Details.builder()
                .text(Detail.PATIENT_CLASS, inpatient ? "I" : "O")
                .text(Detail.LOCATION, inpatient ? "Ward " + (1 + number % 4) : null)
                .text(Detail.REFERRING_PHYSICIAN, FAMILY_NAMES.get(number % 4 * 7) + "^" + MEN.get(number % 4))
                .codes(Detail.REFERRER_ID, List.of(new Code("R10" + number % 4, Code.LOCAL_SCHEME, "R10" + number % 4)))
                .text(Detail.REFERRER_PHONES, "555-010" + number % 4)
                .text(
                        Detail.CLINICAL_INFORMATION,
                        List.of("Pain for six weeks", "Follow-up", "After a fall", "Staging")
                                .get(number % 4))
                .build();
    }
}
