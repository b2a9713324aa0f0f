<!-- @component Lets the server know this form when it is sent again. For a form that goes away once it succeeds. -->
<script lang="ts">
  const id = $props.id();
  // The server's key stays when the scripts arrive: the form may have been sent with it already.
  const key =
    globalThis.document?.querySelector<HTMLInputElement>(`#${id}`)?.value ??
    crypto.getRandomValues(new Uint32Array(8)).join('-');
</script>

<input {id} type="hidden" name="form_key" value={key} />
