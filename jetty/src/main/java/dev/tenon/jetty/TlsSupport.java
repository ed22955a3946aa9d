package dev.tenon.jetty;

import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.Versions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.UnrecoverableKeyException;
import java.util.Collections;
import org.eclipse.jetty.alpn.server.ALPNServerConnectionFactory;
import org.eclipse.jetty.http2.server.HTTP2ServerConnectionFactory;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/**
 * Configures Jetty's TLS from a key store. It is no record, so that nothing prints the password.
 */
final class TlsSupport {
  private final Path file;
  private final String password;

  TlsSupport(Path file, String password) {
    this.file = file;
    this.password = password;
  }

  /** Fails in one line, and without a cause, which might quote the file. */
  KeyStore load() {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      // Not its name: that may be the password, passed in the wrong place.
      throw ConnectorFactory.startupError(
          "Cannot set up TLS: there is no readable file at the key store's path.");
    }
    String problem = "it holds no private key.";
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        if (store.getKey(alias, password.toCharArray()) instanceof PrivateKey) {
          return store;
        }
      }
    } catch (IOException | GeneralSecurityException e) {
      problem =
          e instanceof UnrecoverableKeyException
                  || e.getCause() instanceof UnrecoverableKeyException
              ? "the password is wrong."
              : "it is no PKCS #12 or JKS key store.";
    }
    throw ConnectorFactory.startupError("Cannot set up TLS from " + file + ": " + problem);
  }

  ConnectionFactory[] protocols(KeyStore keys, HttpConfiguration http) {
    SslContextFactory.Server context = new SslContextFactory.Server();
    context.setKeyStore(keys);
    context.setKeyStorePassword(password);
    // One application answers for every name, and probes call it by address.
    http.addCustomizer(new SecureRequestCustomizer(/* sniHostCheck= */ false));
    HttpConnectionFactory http1 = new HttpConnectionFactory(http);
    boolean hasHttp2 =
        Versions.isPresent(
            "org.eclipse.jetty.http2.server.HTTP2ServerConnectionFactory", TlsSupport.class);
    if (hasHttp2
        && Versions.isPresent(
            "org.eclipse.jetty.alpn.java.server.JDK9ServerALPNProcessor", TlsSupport.class)) {
      return Http2.protocols(context, http1);
    }
    if (hasHttp2) {
      Log.JETTY.warn("HTTP/2 is off. It also needs org.eclipse.jetty:jetty-alpn-java-server.");
    }
    return new ConnectionFactory[] {new SslConnectionFactory(context, http1.getProtocol()), http1};
  }

  /** Apart, since it is loaded only if its optional jars are there. */
  private static final class Http2 {
    static ConnectionFactory[] protocols(
        SslContextFactory.Server context, HttpConnectionFactory http1) {
      HTTP2ServerConnectionFactory http2 =
          new HTTP2ServerConnectionFactory(http1.getHttpConfiguration());
      // So browsers open WebSockets over HTTP/1.1, which is the handshake that the endpoints know.
      http2.setConnectProtocolEnabled(false);
      ALPNServerConnectionFactory negotiation = new ALPNServerConnectionFactory();
      negotiation.setDefaultProtocol(http1.getProtocol());
      return new ConnectionFactory[] {
        new SslConnectionFactory(context, negotiation.getProtocol()), negotiation, http2, http1
      };
    }
  }
}
