package radcal.service.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.QueryStringDecoder;
import jakarta.activation.FileDataSource;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.util.SharedFileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;

/** A form as a browser has posted it. Vert.x's own decoder turns some marks in a file's name into spaces. */
record FormParts(Map<String, String> fields, Map<String, Path> files) {
    private static final Pattern DISPOSITION =
            Pattern.compile("(?is)form-data; *name=\"([^\"]*)\"(?:; *filename=\"(.*)\")?.*");
    private static final int LONGEST_FIELD = 1 << 16;
    private static final int MOST_FIELDS = 32;

    /** From a request's body in a file, with room for its files. */
    static FormParts of(Path body, String contentType, Scratch scratch) {
        FormParts form = new FormParts(new LinkedHashMap<>(), new TreeMap<>());
        if (!contentType.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
            String text = new String(InputFile.of(body, scratch).bytes(Limit.DOCUMENT_BYTES), UTF_8);
            new QueryStringDecoder(text, UTF_8, false, MOST_FIELDS, true)
                    .parameters()
                    .forEach((name, values) -> form.fields.put(name, values.get(0)));
            return form;
        }
        try (SharedFileInputStream shared = new SharedFileInputStream(body.toFile())) {
            MimeMultipart parts = new MimeMultipart(new FileDataSource(body.toFile()) {
                @Override
                public InputStream getInputStream() {
                    return shared;
                }

                @Override
                public String getContentType() {
                    return contentType;
                }
            });
            for (int p = 0; p < parts.getCount(); p++) {
                MimeBodyPart part = (MimeBodyPart) parts.getBodyPart(p);
                Matcher header = DISPOSITION.matcher(new String(
                        Objects.toString(part.getHeader("Content-Disposition", null), "")
                                .getBytes(ISO_8859_1),
                        UTF_8));
                try (InputStream content = part.getRawInputStream()) {
                    if (header.matches() && header.group(2) == null) {
                        form.fields.put(header.group(1), new String(content.readNBytes(LONGEST_FIELD), UTF_8));
                    } else if (header.matches() && !header.group(2).isEmpty()) {
                        Path file = scratch.newFile();
                        Files.copy(content, file);
                        form.files.put(header.group(2).replace("%22", "\""), file);
                    }
                }
            }
            return form;
        } catch (MessagingException e) {
            throw InputException.of("the form did not arrive whole. Send it again.")
                    .because(e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
