package org.gantryris.access;

import java.util.BitSet;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gantryris.common.Refusal;

/** Passwords that anybody would try first. The pages refuse them; programs may set what they always could. */
public final class TrivialPasswords {
    private static final Pattern USUAL_WORDS = Pattern.compile(
            "p[a@]ssw[o0]r[dt]|gantry|administrator|admin|welcome|letmein|changeme|radiology|hospital|secret|iloveyou");
    private static final String ROWS =
            "01234567890 9876543210 abcdefghijklmnopqrstuvwxyz qwertyuiop qwertzuiop azertyuiop asdfghjkl zxcvbnm";
    private static final int RUN = 4;
    private static final int FEWEST_OWN_CHARACTERS = 6;

    private TrivialPasswords() {}

    /** An empty one passes, since it changes nothing. */
    public static String refuse(String password, String userName) {
        if (!password.isEmpty() && isTrivial(password, userName)) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "password",
                    "password-trivial",
                    "This password is too easy to guess; take at least 10 characters, such as three unrelated words");
        }
        return password;
    }

    static boolean isTrivial(String password, String userName) {
        String rest = USUAL_WORDS
                .matcher(password.toLowerCase(Locale.ROOT).replace(userName.toLowerCase(Locale.ROOT), ""))
                .replaceAll("");
        BitSet inRun = new BitSet();
        for (int start = 0; start + RUN <= rest.length(); start++) {
            if (ROWS.contains(rest.substring(start, start + RUN))) {
                inRun.set(start, start + RUN);
            }
        }
        return IntStream.range(0, rest.length())
                        .filter(index -> !inRun.get(index))
                        .map(rest::charAt)
                        .distinct()
                        .count()
                < FEWEST_OWN_CHARACTERS;
    }
}
