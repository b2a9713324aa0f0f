import { execFile } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { obtainProgram } from '../programs';

/** Its own file, so that the system's openssl.cnf adds nothing and need not exist. */
const OPENSSL_CONFIG = `
[req]
prompt = no
distinguished_name = name
x509_extensions = extensions
[name]
CN = localhost
[extensions]
basicConstraints = critical, CA:true
`;

export interface Certificate {
  certFile: string;
  keyFile: string;
  /** The certificate as PEM. It signs itself, so this is also what a client has to trust. */
  ca: string;
}

/** Writes a new key into `folder`, and a certificate for these names that lasts two days. */
export async function makeCertificate(
  folder: string,
  names = 'DNS:localhost, IP:127.0.0.1',
): Promise<Certificate> {
  const openssl = await obtainProgram('openssl');
  const configFile = join(folder, 'openssl.cnf');
  const certFile = join(folder, 'cert.pem');
  const keyFile = join(folder, 'key.pem');
  await writeFile(configFile, `${OPENSSL_CONFIG}subjectAltName = ${names}\n`);
  const args = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2'];
  const files = ['-config', configFile, '-keyout', keyFile, '-out', certFile];
  await promisify(execFile)(openssl.path, [...args, ...files], { env: openssl.env });
  return { certFile, keyFile, ca: await readFile(certFile, 'utf8') };
}
