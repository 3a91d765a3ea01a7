package dev.sonde.actors.cluster.transport;

import dev.sonde.model.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Date;
import java.util.UUID;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.encoders.DecoderException;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;
import org.bouncycastle.util.io.pem.PemWriter;

/**
 * A cluster's own certificate authority. Each node signs a certificate for itself with it at its
 * start, and trusts no other authority.
 */
public final class ClusterCredentials {
  private static final String CERTIFICATE = "cluster.pem";
  private static final String KEY = "cluster.key";

  /**
   * Certificates are valid for all time, so that neither an expiry nor a wrong clock ends a
   * campaign.
   */
  private static final Instant VALID_FROM = Instant.parse("2000-01-01T00:00:00Z");

  private static final Instant VALID_UNTIL = Instant.parse("9999-01-01T00:00:00Z");
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Path folder;
  private final X509Certificate authority;
  private final PrivateKey key;

  private ClusterCredentials(Path folder, X509Certificate authority, PrivateKey key) {
    this.folder = folder;
    this.authority = authority;
    this.key = key;
  }

  /** Makes a new authority's key and certificate in the folder. Refuses to overwrite either. */
  public static void create(Path folder) throws IOException {
    if (Files.exists(folder.resolve(KEY))
        || Files.exists(folder.resolve(CERTIFICATE))
        || Files.isRegularFile(folder)) {
      throw new BadInputException(
          folder
              + (Files.isRegularFile(folder)
                  ? " is a file"
                  : " has a cluster's credentials already")
              + "; choose another folder.");
    }
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }
    try {
      KeyPair pair = keyPair();
      X500Principal name = new X500Principal("CN=sonde cluster " + UUID.randomUUID());
      X509Certificate certificate =
          sign(
              builder(name, name, pair.getPublic())
                  .addExtension(Extension.basicConstraints, true, new BasicConstraints(0)),
              pair.getPrivate());
      write(folder.resolve(KEY), "PRIVATE KEY", pair.getPrivate().getEncoded());
      write(folder.resolve(CERTIFICATE), "CERTIFICATE", certificate.getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java cannot make a certificate.", e);
    }
  }

  public static ClusterCredentials read(Path folder) {
    Path keyFile = folder.resolve(KEY);
    try {
      if (!PosixFilePermissions.toString(Files.getPosixFilePermissions(keyFile))
          .endsWith("------")) {
        throw new BadInputException(
            "%s can be read by others, and whoever has it can run commands on the workers; run chmod 600 on it."
                .formatted(keyFile));
      }
      X509Certificate authority =
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(
                      new ByteArrayInputStream(decode(folder.resolve(CERTIFICATE))));
      PrivateKey key =
          KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(decode(keyFile)));
      sign(
              builder(
                  authority.getSubjectX500Principal(),
                  authority.getSubjectX500Principal(),
                  authority.getPublicKey()),
              key)
          .verify(authority.getPublicKey());
      return new ClusterCredentials(folder, authority, key);
    } catch (AccessDeniedException e) {
      throw new BadInputException(
          "%s cannot be read; give it to this user with chown.".formatted(e.getFile()), e);
    } catch (IOException e) {
      throw new BadInputException(
          "%s needs %s and %s; make them with `sonde cluster init`, and copy that folder to every node."
              .formatted(folder, CERTIFICATE, KEY),
          e);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadInputException(
          "The credentials in %s are damaged, or are not a pair; copy the folder again."
              .formatted(folder),
          e);
    }
  }

  public Path folder() {
    return folder;
  }

  KeyManager[] keys(NodeIdentity identity) throws GeneralSecurityException, IOException {
    KeyPair pair = keyPair();
    X509Certificate own =
        sign(
            builder(
                    authority.getSubjectX500Principal(),
                    new X500Principal("CN=sonde node"),
                    pair.getPublic())
                .addExtension(
                    Extension.subjectAlternativeName,
                    false,
                    new GeneralNames(
                        new GeneralName(GeneralName.uniformResourceIdentifier, identity.uri()))),
            key);
    KeyStore store = emptyStore();
    store.setKeyEntry(
        "node", pair.getPrivate(), new char[0], new X509Certificate[] {own, authority});
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, new char[0]);
    return keys.getKeyManagers();
  }

  public SSLContext context(NodeIdentity identity) {
    try {
      KeyStore trusted = emptyStore();
      trusted.setCertificateEntry("cluster", authority);
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(trusted);
      // Under TLS 1.2 a refused client learns so during the handshake.
      SSLContext context = SSLContext.getInstance("TLSv1.2");
      context.init(keys(identity), trust.getTrustManagers(), RANDOM);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("This Java cannot set up TLS.", e);
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }

  private static KeyPair keyPair() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"), RANDOM);
    return generator.generateKeyPair();
  }

  private static X509v3CertificateBuilder builder(
      X500Principal issuer, X500Principal subject, PublicKey key) {
    return new JcaX509v3CertificateBuilder(
        issuer,
        new BigInteger(128, RANDOM),
        Date.from(VALID_FROM),
        Date.from(VALID_UNTIL),
        subject,
        key);
  }

  private static X509Certificate sign(X509v3CertificateBuilder certificate, PrivateKey key)
      throws GeneralSecurityException {
    try {
      return new JcaX509CertificateConverter()
          .getCertificate(
              certificate.build(new JcaContentSignerBuilder("SHA256withECDSA").build(key)));
    } catch (OperatorCreationException e) {
      throw new GeneralSecurityException(e);
    }
  }

  private static void write(Path file, String kind, byte[] der) throws IOException {
    Files.createFile(
        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    try (PemWriter pem = new PemWriter(Files.newBufferedWriter(file))) {
      pem.writeObject(new PemObject(kind, der));
    }
  }

  /**
   * The DER bytes of a PEM file. An {@link IOException} means that the file itself cannot be read.
   */
  private static byte[] decode(Path file) throws IOException, GeneralSecurityException {
    // PemReader needs each marker at the start of a line, which pasting a secret may undo.
    String text =
        Files.readString(file, StandardCharsets.ISO_8859_1)
            .replaceAll("-----[A-Z ]+-----", "\n$0\n");
    try (PemReader pem = new PemReader(new StringReader(text))) {
      PemObject object = pem.readPemObject();
      if (object == null) {
        throw new GeneralSecurityException(file + " is not a PEM file");
      }
      return object.getContent();
    } catch (IOException | DecoderException e) {
      throw new GeneralSecurityException(file + " is not a whole PEM file", e);
    }
  }
}
