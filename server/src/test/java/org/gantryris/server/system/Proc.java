package org.gantryris.server.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What Linux's /proc tells of a server's processes. */
record Proc(List<ProcessHandle> processes) {
    private static final String LISTEN = "0A";
    private static final Set<String> LOOPBACK = Set.of("0100007F", "0000000000000000FFFF00000100007F");

    private record Descriptor(String target, boolean writable) {}

    /** Each as "loopback:PORT", or with any other address in the kernel's hexadecimal. */
    List<String> listeningSockets() throws IOException {
        Set<String> open = new HashSet<>();
        descriptors().forEach(descriptor -> open.add(descriptor.target()));
        List<String> sockets = new ArrayList<>();
        for (Path table : List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"))) {
            for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
                String[] columns = line.strip().split("\\s+");
                if (columns[3].equals(LISTEN) && open.contains("socket:[" + columns[9] + "]")) {
                    String[] local = columns[1].split(":");
                    sockets.add((LOOPBACK.contains(local[0]) ? "loopback" : local[0]) + ":"
                            + Integer.parseInt(local[1], 16));
                }
            }
        }
        return sockets;
    }

    /** Files that are open for writing, or mapped writable and shared. */
    List<String> writableFiles() throws IOException {
        List<String> files = new ArrayList<>();
        descriptors().stream().filter(Descriptor::writable).forEach(descriptor -> files.add(descriptor.target()));
        for (ProcessHandle process : processes) {
            try {
                for (String line : Files.readAllLines(folder(process).resolve("maps"))) {
                    String[] columns = line.split("\\s+", 6);
                    if (columns[1].matches(".w.s") && columns.length == 6) {
                        files.add(columns[5]);
                    }
                }
            } catch (NoSuchFileException endedMeanwhile) {
                continue;
            }
        }
        // Pipes, sockets, devices and anonymous shared memory are no files.
        files.removeIf(file -> !file.startsWith("/") || file.matches("/dev/(null|zero).*|/SYSV.*"));
        return files;
    }

    private List<Descriptor> descriptors() throws IOException {
        List<Descriptor> descriptors = new ArrayList<>();
        for (ProcessHandle process : processes) {
            for (Path link : links(process)) {
                try {
                    int mode = (int) Files.getAttribute(link, "unix:mode", LinkOption.NOFOLLOW_LINKS);
                    descriptors.add(new Descriptor(Files.readSymbolicLink(link).toString(), (mode & 0200) != 0));
                } catch (NoSuchFileException closedMeanwhile) {
                    continue;
                }
            }
        }
        return descriptors;
    }

    private static List<Path> links(ProcessHandle process) throws IOException {
        try (Stream<Path> links = Files.list(folder(process).resolve("fd"))) {
            return links.toList();
        } catch (NoSuchFileException endedMeanwhile) {
            return List.of();
        }
    }

    private static Path folder(ProcessHandle process) {
        return Path.of("/proc", Long.toString(process.pid()));
    }
}
