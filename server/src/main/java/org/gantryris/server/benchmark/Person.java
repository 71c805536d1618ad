package org.gantryris.server.benchmark;

import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import org.gantryris.common.PersonNames;

/** A made-up patient. The key is that of the database. */
record Person(long key, String patientId, String name, LocalDate birthDate, String sex) {
    private static final List<String> STEMS = List.of(
            ("Mar Ash Berg Hal Kow Lind Pell Cast Dubr Ek Far Grün Ibar Jan Núñ Okon Quil Raut Salt Tan Under Varg Weiß Yil Ziel"
                            + " Brand Corr Dever Ald Bell Cald Dun Els Fen Gal Hart Ing Jor Kal Lov Mor Nor Øst Pen Rad Sand Thor Ull Ver Wal Ab Bor Chen Dor Fitz Gor Hol Kir Lang Mal Nak Pet Ros Stein")
                    .split(" "));
    private static final List<String> LINKS = List.of("", "", "", "", "a", "en", "er", "i", "o", "el", "an", "ing");
    private static final List<String> ENDINGS = List.of(
            "son mann ez ski ton berg ini ova ley sen ard ier wood ström aki escu field ian ic ford etti dal quist by"
                    .split(" "));
    private static final List<String> WOMEN = List.of(
            "Maria Ada Beatriz Chloé Dagny Elif Freya Greta Hana Imke Jolanta Keiko Leila Nora Olga Priya Rosa Sofia Tess Uma Vera Wanda Yara Zoë"
                    .split(" "));
    private static final List<String> MEN = List.of(
            "Martin Anders Bruno Caleb Dario Emeka Farid Gustav Henri Ivo Jörg Kenji Luca Nils Omar Pavel Ravi Samuel Tomás Ulf Victor Wei Yusuf Zoran"
                    .split(" "));

    static Person of(long seed, int number) {
        SplittableRandom random = new SplittableRandom(seed * 1_000_000_007L + number);
        boolean woman = random.nextBoolean();
        String name = pick(STEMS, random) + pick(LINKS, random) + pick(ENDINGS, random) + "^"
                + pick(woman ? WOMEN : MEN, random);
        return new Person(
                number + 1L,
                "P" + (10_000_000 + number),
                name,
                LocalDate.of(1930, 1, 1).plusDays(random.nextInt(88 * 365)),
                woman ? "F" : "M");
    }
    /** As with real names, some are common and most are rare. */
    private static String pick(List<String> choices, SplittableRandom random) {
        return choices.get((int) (Math.pow(random.nextDouble(), 1.5) * choices.size()));
    }

    String familyName() {
        return PersonNames.part(name, 0);
    }
}
