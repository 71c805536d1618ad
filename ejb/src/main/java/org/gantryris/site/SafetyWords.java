package org.gantryris.site;

import java.util.List;
import java.util.regex.Pattern;
import org.gantryris.common.PersonNames;

/** Recognises implants and contrast agents in free text, by built-in words and those that the site adds. */
public record SafetyWords(List<String> ownImplants, List<String> ownAgents) {
    private static final Pattern IMPLANTS = Pattern.compile(
            "pace ?maker|schrittmacher|defibrillat|\\b(a?icd|crt|ppm|dbs|vns|lvad)\\b(?!-?\\d)|implant|cochlea|stimulator|aneurysm clip|\\bstents?\\b|shunt|"
                    + "(insulin|infusion|drug) pump|heart valve|prosthe|shrapnel|metal|foreign body|loop recorder|tissue expander");
    private static final Pattern AGENTS = Pattern.compile(
            "contrast|kontrast|\\bdye\\b|[ij]od|\\bgado|barium|\\bio[bhmpvx]|diatrizo|"
                    + "omnipaque|visipaque|accupaque|ultravist|isovue|niopam|solutrast|optiray|imeron|xenetix|gastrografin|urografin|conray|"
                    + "gadavist|dotarem|clariscan|prohance|multihance|magnevist|omniscan|primovist|eovist|elucirem|vueway|sonovue|lumason|definity|optison");

    public boolean namesImplant(String text) {
        return names(text, IMPLANTS, ownImplants);
    }

    public boolean namesContrastAgent(String text) {
        return names(text, AGENTS, ownAgents);
    }

    private static boolean names(String text, Pattern usual, List<String> own) {
        String folded = PersonNames.fold(text);
        return usual.matcher(folded).find()
                || own.stream().map(PersonNames::fold).anyMatch(folded::contains);
    }
}
