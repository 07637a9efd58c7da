#include "commands/certificate.h"

#include "base/clock.h"

#include <arpa/inet.h>
#include <gnutls/abstract.h>
#include <gnutls/crypto.h>
#include <gnutls/x509.h>
#include <stdio.h>
#include <string.h>

#define VALID_DAYS 3650
#define SHA256_SIZE 32

static int add_host(gnutls_x509_crt_t certificate, const char *host)
{
    struct in6_addr address;
    const unsigned size = inet_pton(AF_INET, host, &address) == 1    ? 4
                          : inet_pton(AF_INET6, host, &address) == 1 ? 16
                                                                     : 0;
    return size ? gnutls_x509_crt_set_subject_alt_name(certificate, GNUTLS_SAN_IPADDRESS, &address,
                                                       size, GNUTLS_FSAN_APPEND)
                : gnutls_x509_crt_set_subject_alt_name(certificate, GNUTLS_SAN_DNSNAME, host,
                                                       (unsigned)strlen(host), GNUTLS_FSAN_APPEND);
}

static bool fill(gnutls_x509_crt_t certificate, gnutls_x509_privkey_t key, const json_t *hosts)
{
    const int64_t now = clock_wall_ms(), end = (now + VALID_DAYS * DAY_MS) / SECOND_MS;
    const time_t expiry = sizeof(time_t) < 8 && end > INT32_MAX ? INT32_MAX : (time_t)end;
    const char *name = json_string_value(json_array_get(hosts, 0));
    uint8_t serial[16] = {1}; /* the first byte keeps it positive */
    bool ok = name && gnutls_rnd(GNUTLS_RND_NONCE, serial + 1, sizeof serial - 1) == 0 &&
              gnutls_x509_crt_set_version(certificate, 3) == 0 &&
              gnutls_x509_crt_set_serial(certificate, serial, sizeof serial) == 0 &&
              gnutls_x509_crt_set_key(certificate, key) == 0 &&
              gnutls_x509_crt_set_dn_by_oid(certificate, GNUTLS_OID_X520_COMMON_NAME, 0, name,
                                            (unsigned)strlen(name)) == 0 &&
              gnutls_x509_crt_set_activation_time(certificate,
                                                  (time_t)((now - DAY_MS) / SECOND_MS)) == 0 &&
              gnutls_x509_crt_set_expiration_time(certificate, expiry) == 0 &&
              gnutls_x509_crt_set_basic_constraints(certificate, 0, -1) == 0 &&
              gnutls_x509_crt_set_key_purpose_oid(certificate, GNUTLS_KP_TLS_WWW_SERVER, 0) == 0;
    for (size_t i = 0; ok && i < json_array_size(hosts); i++)
        ok = add_host(certificate, json_string_value(json_array_get(hosts, i))) == 0;
    return ok && gnutls_x509_crt_sign2(certificate, certificate, key, GNUTLS_DIG_SHA256, 0) == 0;
}

bool certificate_make(const json_t *hosts, struct buffer *certificate, struct buffer *key,
                      struct problem *problem)
{
    gnutls_x509_crt_t made = NULL;
    gnutls_x509_privkey_t secret = NULL;
    gnutls_datum_t made_pem = {0}, secret_pem = {0};
    const bool ok =
        gnutls_x509_crt_init(&made) == 0 && gnutls_x509_privkey_init(&secret) == 0 &&
        gnutls_x509_privkey_generate(secret, GNUTLS_PK_ECDSA,
                                     GNUTLS_CURVE_TO_BITS(GNUTLS_ECC_CURVE_SECP256R1), 0) == 0 &&
        fill(made, secret, hosts) &&
        gnutls_x509_crt_export2(made, GNUTLS_X509_FMT_PEM, &made_pem) == 0 &&
        gnutls_x509_privkey_export2(secret, GNUTLS_X509_FMT_PEM, &secret_pem) == 0 &&
        buffer_append(certificate, made_pem.data, made_pem.size) &&
        buffer_append(key, secret_pem.data, secret_pem.size);
    gnutls_free(secret_pem.data);
    gnutls_free(made_pem.data);
    gnutls_x509_privkey_deinit(secret);
    gnutls_x509_crt_deinit(made);
    return ok || problem_set(problem, PROBLEM_INTERNAL,
                             "GnuTLS could not make a certificate; check the host name and the "
                             "clock, or give your own in tls_certificate and tls_key");
}

bool certificate_inspect(const char *pem, struct certificate_facts *facts, struct problem *problem)
{
    const gnutls_datum_t text = {(unsigned char *)pem, (unsigned)strlen(pem)};
    uint8_t hash[SHA256_SIZE];
    gnutls_x509_crt_t certificate = NULL;
    gnutls_pubkey_t key = NULL;
    gnutls_datum_t der = {0}, encoded = {0};
    const bool ok = gnutls_x509_crt_init(&certificate) == 0 && gnutls_pubkey_init(&key) == 0 &&
                    gnutls_x509_crt_import(certificate, &text, GNUTLS_X509_FMT_PEM) == 0 &&
                    gnutls_pubkey_import_x509(key, certificate, 0) == 0 &&
                    gnutls_pubkey_export2(key, GNUTLS_X509_FMT_DER, &der) == 0 &&
                    gnutls_hash_fast(GNUTLS_DIG_SHA256, der.data, der.size, hash) == 0 &&
                    gnutls_base64_encode2(&(gnutls_datum_t){hash, sizeof hash}, &encoded) == 0;
    if (ok) {
        facts->expires_ms = gnutls_x509_crt_get_expiration_time(certificate) * SECOND_MS;
        snprintf(facts->public_key, sizeof facts->public_key, "sha256//%.*s", (int)encoded.size,
                 (const char *)encoded.data);
    }
    gnutls_free(encoded.data);
    gnutls_free(der.data);
    gnutls_pubkey_deinit(key);
    gnutls_x509_crt_deinit(certificate);
    return ok ||
           problem_set(problem, PROBLEM_MALFORMED, "tls_certificate is not a PEM certificate");
}
