package org.gantryris.site;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a peer may call from; anywhere, if there is no range. */
public record Addresses(List<Range> ranges) {
    public static final Addresses ANY = new Addresses(List.of());
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern RANGE =
            Pattern.compile("((?:" + OCTET + "\\.){3}" + OCTET + "|[0-9A-Fa-f]*:[0-9A-Fa-f:.]+)(?:/(\\d{1,3}))?");

    /** The addresses of so many bits whose first {@code prefix} are those of this one. */
    public record Range(BigInteger address, int bits, int prefix) {
        /** An address or a CIDR range. Never a host name, whose look-up could hang or be forged. */
        public static Optional<Range> parse(String text) {
            Matcher parts = RANGE.matcher(text);
            if (!parts.matches()) {
                return Optional.empty();
            }
            try {
                byte[] address = InetAddress.getByName(text.contains(":") ? "[" + parts.group(1) + "]" : parts.group(1))
                        .getAddress();
                int bits = address.length * Byte.SIZE;
                int prefix = parts.group(2) == null ? bits : Integer.parseInt(parts.group(2));
                return prefix > bits
                        ? Optional.empty()
                        : Optional.of(new Range(new BigInteger(1, address), bits, prefix));
            } catch (UnknownHostException e) {
                return Optional.empty();
            }
        }

        boolean contains(Range other) {
            return bits == other.bits && address.xor(other.address).bitLength() <= bits - prefix;
        }
    }

    /** The address is as {@link InetAddress#getHostAddress} writes it. */
    public boolean admit(String address) {
        return ranges.isEmpty()
                || Range.parse(address.replaceFirst("%.*", ""))
                        .filter(caller -> ranges.stream().anyMatch(range -> range.contains(caller)))
                        .isPresent();
    }
}
