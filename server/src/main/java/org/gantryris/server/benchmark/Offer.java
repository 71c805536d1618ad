package org.gantryris.server.benchmark;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A procedure of the benchmark's catalogue, of one step. */
record Offer(String code, String name, String modality, int minutes) {
    static final List<Offer> ALL = List.of(
            new Offer("CTHEAD", "CT head", "CT", 15),
            new Offer("CTCHEST", "CT chest", "CT", 20),
            new Offer("CTABD", "CT abdomen and pelvis", "CT", 30),
            new Offer("MRKNEE", "MR knee", "MR", 25),
            new Offer("MRBRAIN", "MR brain", "MR", 30),
            new Offer("XRCHEST", "X-ray chest", "DX", 10),
            new Offer("XRWRIST", "X-ray wrist", "DX", 10),
            new Offer("XRSPINE", "X-ray lumbar spine", "DX", 15),
            new Offer("USABD", "Ultrasound abdomen", "US", 30),
            new Offer("USNECK", "Ultrasound neck", "US", 20),
            new Offer("MGSCREEN", "Screening mammography", "MG", 15),
            new Offer("NMTHYROID", "Thyroid scan", "NM", 25));
    private static final Map<String, List<Offer>> BY_MODALITY =
            ALL.stream().collect(Collectors.groupingBy(Offer::modality));

    static List<Offer> of(String modality) {
        return requireNonNull(BY_MODALITY.get(modality));
    }
}
