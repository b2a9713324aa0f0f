<!-- @component The admin's part of the form for a new key: the secret that another shortener's clients have. -->
<script lang="ts">
  import { LIMITS } from '$lib/domain/limits';
  import Disclosure from '$lib/ui/forms/Disclosure.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';

  let { typed = {}, error }: { typed?: Record<string, string | undefined>; error?: string } = $props();

  const id = $props.id();
</script>

<div class="col-span-full -mx-4 -mb-4 min-w-0">
  <Disclosure
    title="Keep an old key"
    note="From YOURLS, Shlink or Kutt"
    startsOpen={Boolean(typed.secret || typed.timed_signatures)}
  >
    <div class="grid gap-4 px-4 pb-4 sm:grid-cols-2">
      <TextField
        label="Old key"
        name="secret"
        value={typed.secret ?? ''}
        {error}
        hint="Its clients then need no change. At least {LIMITS.minSecretLength} characters."
        class="font-mono"
      />
      <div class="flex min-w-0 gap-3 sm:mt-7">
        <input
          {id}
          name="timed_signatures"
          type="checkbox"
          checked={Boolean(typed.timed_signatures)}
          aria-describedby="{id}-note"
          class="mt-0.5 size-4 shrink-0"
        />
        <div class="min-w-0">
          <label for={id} class="label">Timed signatures</label>
          <p id="{id}-note" class="mt-1 text-xs text-muted">
            For YOURLS clients that send a timestamp. The key is then stored, encrypted.
          </p>
        </div>
      </div>
    </div>
  </Disclosure>
</div>
