package org.gantryris.hl7.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a message into segments, at any line end. */
final class Lines {
    private static final Pattern LINE = Pattern.compile("[^\r\n]+");
    private static final Pattern LOCAL_SEGMENT = Pattern.compile("Z[A-Z0-9]{2}");
    private static final Set<String> STANDARD_SEGMENTS = Set.of("""
            ABS ACC ADD ADJ AFF AIG AIL AIP AIS AL1 APR ARQ ARV AUT BHS BLC BLG BPO BPX BTS BTX BUI CDM CDO CER CM0 CM1
            CM2 CNS CON CSP CSR CSS CTD CTI DB1 DG1 DMI DON DPS DRG DSC DSP ECD ECR EDU EQL EQP EQU ERQ ERR EVN FAC FHS
            FT1 FTS GOL GP1 GP2 GT1 IAM IAR IIM ILT IN1 IN2 IN3 INV IPC IPR ISD ITM IVC IVT LAN LCC LCH LDP LOC LRL MCP
            MFA MFE MFI MRG MSA MSH NCK NDS NK1 NPU NSC NST NTE OBR OBX ODS ODT OM1 OM2 OM3 OM4 OM5 OM6 OM7 OMC ORC ORG
            OVR PAC PCE PCR PD1 PDA PDC PEO PES PID PKG PM1 PMT PR1 PRA PRB PRC PRD PRT PSG PSH PSL PSS PTH PV1 PV2 PYE
            QAK QID QPD QRD QRF QRI RCP RDF RDT REL RF1 RFI RGS RMI ROL RQ1 RQD RXA RXC RXD RXE RXG RXO RXR RXV SAC SCD
            SCH SCP SDD SFT SGH SGT SHP SID SLT SPM SPR STF STZ TCC TCD TQ1 TQ2 TXA UAC UB1 UB2 URD URS VAR VND VTQ""".split("\\s+"));

    private Lines() {}

    /**
     * A line that does not begin like a segment is the rest of a field with a raw line break in it, and is joined to the
     * line before. Stops one past the limit.
     */
    static List<String> of(String text, char separator, int limit) {
        List<StringBuilder> segments = new ArrayList<>();
        Matcher lines = LINE.matcher(text);
        while (segments.size() <= limit && lines.find()) {
            String line = lines.group();
            if (line.trim().isEmpty()) {
                continue;
            }
            String bare = line.stripLeading();
            if (segments.size() > 1 && (bare.equals("ADD") || bare.startsWith("ADD" + separator))) {
                // ADD goes on where the segment before it ended, in the middle of a word if need be.
                segments.get(segments.size() - 1).append(bare, Math.min(bare.length(), 4), bare.length());
            } else if (segments.isEmpty() || beginsSegment(line.stripLeading(), separator)) {
                segments.add(new StringBuilder(line.stripLeading()));
            } else {
                segments.get(segments.size() - 1).append('\n').append(line);
            }
        }
        return segments.stream().map(StringBuilder::toString).toList();
    }

    private static boolean beginsSegment(String line, char separator) {
        if (line.length() < 3 || (line.length() > 3 && line.charAt(3) != separator)) {
            return false;
        }
        String name = line.substring(0, 3);
        return STANDARD_SEGMENTS.contains(name) || LOCAL_SEGMENT.matcher(name).matches();
    }
}
